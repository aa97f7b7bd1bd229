/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef __AUO_B17X_LIGHT_H__
#define __AUO_B17X_LIGHT_H__

#include <linux/mutex.h>

#include "../lines/board.h"

/**
 * enum b17x_light_goal - what the sequencer wants of the light
 * @LIGHT_OUT: every line off
 * @LIGHT_STANDBY: the gate shut, and the others as they are, since video is near
 * @LIGHT_RISING: on; a call from the host is seeing to it
 * @LIGHT_ON: as bright as the user wants
 */
enum b17x_light_goal {
	LIGHT_OUT,
	LIGHT_STANDBY,
	LIGHT_RISING,
	LIGHT_ON,
};

/**
 * struct b17x_light - the backlight's three lines
 * @board: where they are
 * @alarm: for the steps that nobody waits for
 * @lock: guards the lines and the fields below; dropped for every wait
 * @goal: what is wanted
 * @level: the brightness that the user wants
 * @on: the lines that are, or may be, on
 * @strike_end: when the lamp has had its full duty for long enough
 */
struct b17x_light {
	struct b17x_board *board;
	struct b17x_alarm alarm;
	struct mutex lock; /* see above */
	enum b17x_light_goal goal;
	unsigned int level;
	unsigned int on;
	ktime_t strike_end;
};

void b17x_light_init(struct b17x_light *light, struct b17x_board *board);
void b17x_light_take_over(struct b17x_light *light);
void b17x_light_release(struct b17x_light *light);

int b17x_light_on(struct b17x_light *light);
void b17x_light_standby(struct b17x_light *light);
void b17x_light_out_for_video(struct b17x_light *light);
void b17x_light_out(struct b17x_light *light);
int b17x_light_set_level(struct b17x_light *light, unsigned int level);

#endif
