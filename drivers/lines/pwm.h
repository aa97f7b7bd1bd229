/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef __AUO_B17X_DIMMER_H__
#define __AUO_B17X_DIMMER_H__

#include <linux/pwm.h>

#include "../datasheet/brightness.h"

/**
 * struct b17x_dimmer - the backlight's PWM line; the caller serialises its use
 * @dev: the panel
 * @desc: the backlight's limits
 * @pwm: "pwms", or NULL
 * @period_ns: the node's period, moved within the limits
 * @level: the brightness that the line puts out, or -1 if that is not known
 */
struct b17x_dimmer {
	struct device *dev;
	const struct b17x_backlight_desc *desc;
	struct pwm_device *pwm;
	u32 period_ns;
	int level;
};

int b17x_dimmer_init(struct b17x_dimmer *dimmer, struct device *dev,
		     const struct b17x_backlight_desc *desc);
int b17x_dimmer_set(struct b17x_dimmer *dimmer, int level);
void b17x_dimmer_stop(struct b17x_dimmer *dimmer);

#endif
