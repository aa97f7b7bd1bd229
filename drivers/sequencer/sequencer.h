/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef __AUO_B17X_POWER_H__
#define __AUO_B17X_POWER_H__

#include <linux/hrtimer.h>
#include <linux/mutex.h>
#include <linux/workqueue.h>

#include "../lines/hpd.h"
#include "light.h"
#include "../lines/options.h"
#include "../audit/audit.h"
#include "../lines/vdd.h"

struct drm_connector;
struct drm_edid;
struct i2c_adapter;

/**
 * enum b17x_state - where the panel is in its sequence
 * @B17X_OFF: the driver has let go of VDD
 * @B17X_HELD: VDD is on for no host, until the hold ends
 * @B17X_PREPARED: the host may start video
 * @B17X_ENABLED: video runs
 * @B17X_DISABLED: the light has been out long enough for the host to stop video
 */
enum b17x_state {
	B17X_OFF,
	B17X_HELD,
	B17X_PREPARED,
	B17X_ENABLED,
	B17X_DISABLED,
};

/**
 * struct b17x_power - the power sequence of one panel
 * @timeline: its edges
 * @vdd: the logic supply
 * @hpd: the hot plug line
 * @pins: the inputs that the user switches
 * @light: the backlight
 * @hold_timer: queues @hold_work at @hold_end
 * @hold_work: ends the hold
 * @lock: held for a whole step of the sequence, waits included. It guards @vdd,
 *	@hpd and the fields below, and is taken before the other parts' locks.
 * @state: where the panel is
 * @video_window: since when the host has been free to start or stop video, or
 *	%B17X_NEVER if it has not been told
 * @hold_end: when VDD goes off, in %B17X_HELD
 * @vdd_limit: when VDD must be off, if the hold follows video, or %KTIME_MAX
 * @ready: the panel has come up since VDD last did
 * @firmware_video: the picture is still the one that firmware left
 * @suspended: the system is asleep or going down, so VDD is not held
 * @closed: the panel will not be powered again
 * @rebooting: the system is going down, so the off time is waited out
 */
struct b17x_power {
	struct b17x_timeline timeline;
	struct b17x_vdd vdd;
	struct b17x_hpd hpd;
	struct b17x_pins pins;
	struct b17x_light light;
	struct hrtimer hold_timer;
	struct work_struct hold_work;

	struct mutex lock; /* see above */
	enum b17x_state state;
	ktime_t video_window;
	ktime_t hold_end;
	ktime_t vdd_limit;
	bool ready;
	bool firmware_video;
	bool suspended;
	bool closed;
	bool rebooting;
};

int b17x_power_init(struct b17x_power *power, struct device *dev,
		    const struct b17x_model *model, struct drm_dp_aux *aux);
int b17x_power_take_over(struct b17x_power *power);

int b17x_power_prepare(struct b17x_power *power);
int b17x_power_enable(struct b17x_power *power);
void b17x_power_disable(struct b17x_power *power);
void b17x_power_unprepare(struct b17x_power *power);
const struct drm_edid *b17x_power_read_edid(struct b17x_power *power,
					    struct drm_connector *connector,
					    struct i2c_adapter *ddc);

void b17x_power_suspend(struct b17x_power *power);
void b17x_power_resume(struct b17x_power *power);
void b17x_power_shutdown(struct b17x_power *power);

#endif
