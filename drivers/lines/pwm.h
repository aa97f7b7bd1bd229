/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef __AUO_B17X_PWM_H__
#define __AUO_B17X_PWM_H__

#include <linux/pwm.h>

#include "../datasheet/brightness.h"

/**
 * struct b17x_pwm - the backlight's PWM line; the caller serialises its use
 * @dev: the panel
 * @desc: the backlight's limits
 * @device: "pwms", or NULL
 * @period_ns: the node's period, moved within the limits
 * @level: the brightness that the line puts out, or -1 if that is not known
 * @in_doubt: the controller may have been reset while the channel ran
 * @is_failing: the last attempt to switch it failed
 */
struct b17x_pwm {
	struct device *dev;
	const struct b17x_backlight_desc *desc;
	struct pwm_device *device;
	u32 period_ns;
	int level;
	bool in_doubt;
	bool is_failing;
};

int b17x_pwm_init(struct b17x_pwm *pwm, struct device *dev,
		  const struct b17x_backlight_desc *desc);
int b17x_pwm_set(struct b17x_pwm *pwm, int level);
void b17x_pwm_stop(struct b17x_pwm *pwm);
void b17x_pwm_suspend(struct b17x_pwm *pwm);
void b17x_pwm_resume(struct b17x_pwm *pwm);

#endif
