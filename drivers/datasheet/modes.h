/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef __AUO_B17X_MODES_H__
#define __AUO_B17X_MODES_H__

#include "models.h"

u32 b17x_mode_figure(const struct drm_display_mode *mode, enum b17x_figure figure);
unsigned long b17x_mode_broken_limits(const struct b17x_model *model,
				      const struct drm_display_mode *mode);
bool b17x_mode_splits_evenly(const struct drm_display_mode *mode);
bool b17x_mode_derive(const struct b17x_model *model, unsigned int hz,
		      struct drm_display_mode *mode);

#endif
