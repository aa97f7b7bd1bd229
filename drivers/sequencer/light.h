/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef __AUO_B17X_LIGHT_H__
#define __AUO_B17X_LIGHT_H__

#include <linux/mutex.h>
#include <linux/workqueue.h>

#include "../lines/pwm.h"
#include "../lines/supply.h"
#include "../audit/audit.h"

struct backlight_device;

/**
 * struct b17x_light - the backlight's three lines
 * @timeline: where their edges go
 * @lock: guards the lines and the fields from @on down; dropped for every wait
 * @supply: VLED, or the inverter's supply
 * @dimmer: PWM
 * @enable: EN
 * @external: "backlight", or NULL
 * @external_line: the line whose place @external takes
 * @wired: the lines that the driver controls, a bit for each
 * @strike_ms: how long a lamp gets full duty when it is lit, or 0
 * @work: ends the strike, or puts out what firmware left half on
 * @on: the lines that are, or may be, on
 * @level: the brightness that the user wants
 * @video: there is a picture to light
 * @suspended: the system is asleep or going down
 * @host_waiting: a call from the host is running the sequence
 * @strike_end: when the lamp has had its @strike_ms
 */
struct b17x_light {
	struct b17x_timeline *timeline;
	struct mutex lock; /* see above */
	struct b17x_supply supply;
	struct b17x_dimmer dimmer;
	struct b17x_gpio enable;
	struct backlight_device *external;
	enum b17x_line external_line;
	unsigned int wired;
	unsigned int strike_ms;
	struct delayed_work work;

	unsigned int on;
	unsigned int level;
	bool video;
	bool suspended;
	bool host_waiting;
	ktime_t strike_end;
};

int b17x_light_init(struct b17x_light *light, struct device *dev,
		    const struct b17x_model *model, struct b17x_timeline *timeline);
int b17x_light_take_over(struct b17x_light *light, bool video);
void b17x_light_release(struct b17x_light *light);

int b17x_light_set_video(struct b17x_light *light, bool video);
int b17x_light_set_level(struct b17x_light *light, unsigned int level);
void b17x_light_suspend(struct b17x_light *light);
void b17x_light_resume(struct b17x_light *light);

int b17x_backlight_register(struct b17x_light *light);

#endif
