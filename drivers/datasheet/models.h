/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef __AUO_B17X_MODELS_H__
#define __AUO_B17X_MODELS_H__

#include <linux/mod_devicetable.h>
#include <linux/types.h>

#include <drm/drm_modes.h>

#include "rules.h"

/* The longest sequence runs from T1 to T20. */
#define B17X_MAX_RULES	20

/* What a model has, beyond what all five have. */
#define B17X_LVDS	BIT(0)
#define B17X_EDP	BIT(1)
#define B17X_CCFL	BIT(2)
#define B17X_SELF_TEST	BIT(3)
#define B17X_OVERDRIVE	BIT(4)

/**
 * struct b17x_range - limits, both inclusive
 * @min: the least value
 * @max: the greatest, or 0 if the datasheet gives none
 */
struct b17x_range {
	u32 min;
	u32 max;
};

static inline bool b17x_in_range(const struct b17x_range *range, u32 value)
{
	return value >= range->min && (!range->max || value <= range->max);
}

/* Horizontal figures and clocks are totals over both LVDS links. */
enum b17x_figure {
	B17X_CLOCK_KHZ,
	B17X_HACTIVE,
	B17X_HTOTAL,
	B17X_VACTIVE,
	B17X_VTOTAL,
	B17X_REFRESH_HZ,
	B17X_NUM_FIGURES
};

/**
 * struct b17x_rating - what a supply pin takes
 * @mv: the operating range
 * @absolute_max_mv: the voltage that damages it, or 0 if the datasheet gives none
 */
struct b17x_rating {
	struct b17x_range mv;
	u32 absolute_max_mv;
};

/**
 * struct b17x_backlight_desc - what a backlight needs
 * @supply: VLED; all zero where an inverter decides
 * @pwm_hz: the dimming frequency; all zero where an inverter decides
 * @min_duty_percent: the duty of the lowest brightness
 * @strike_ms: how long a lamp needs full drive to ignite
 */
struct b17x_backlight_desc {
	struct b17x_rating supply;
	struct b17x_range pwm_hz;
	u32 min_duty_percent;
	u32 strike_ms;
};

/**
 * struct b17x_model - one datasheet
 * @name: AUO's name for the model
 * @features: %B17X_LVDS or %B17X_EDP, and the other feature bits
 * @product_code: the product code in the datasheet's EDID
 * @bpc: bits per colour
 * @width_mm: the width of the picture
 * @height_mm: its height
 * @modes: the modes in the datasheet's EDID, fastest first
 * @num_modes: the length of @modes
 * @extra_rates_hz: usual rates that @limits allow as well; 0 ends the list
 * @limits: the timing limits
 * @vdd: the rating of VDD, and of V_EDID where there is one
 * @backlight: the backlight
 * @sequence: the power sequence
 */
struct b17x_model {
	const char *name;
	unsigned int features;
	u16 product_code;
	unsigned int bpc;
	unsigned int width_mm;
	unsigned int height_mm;
	const struct drm_display_mode *modes;
	unsigned int num_modes;
	unsigned int extra_rates_hz[4];
	struct b17x_range limits[B17X_NUM_FIGURES];
	const struct b17x_rating *vdd;
	const struct b17x_backlight_desc *backlight;
	const struct b17x_sequence *sequence;
};

extern const struct of_device_id b17x_of_match[];

#endif
