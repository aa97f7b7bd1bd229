/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef __AUO_B17X_BRIGHTNESS_H__
#define __AUO_B17X_BRIGHTNESS_H__

#include "models.h"

#define B17X_MAX_LEVEL	255

u32 b17x_permitted_period(const struct b17x_backlight_desc *desc, u64 period_ns);
u32 b17x_duty_for_level(const struct b17x_backlight_desc *desc, u32 period_ns,
			unsigned int level);
unsigned int b17x_level_for_duty(const struct b17x_backlight_desc *desc, u64 period_ns,
				 u64 duty_ns);

#endif
