/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef __AUO_B17X_EXTERNAL_H__
#define __AUO_B17X_EXTERNAL_H__

#include "../datasheet/models.h"

struct backlight_device;
struct device;

struct backlight_device *b17x_external_get(struct device *dev);
int b17x_external_set(struct backlight_device *backlight, struct device *dev, bool on,
		      bool *is_failing);
void b17x_external_warn(struct device *dev, const struct b17x_model *model);

#endif
