// SPDX-License-Identifier: GPL-2.0-only
/*
 * Each descriptor against its datasheet's tables and EDID.
 */

#include <drm/drm_edid.h>

#include "datasheets.h"

#define FIRST_TIMING	0x36
#define DESCRIPTOR_SIZE	18
/* The B173HAN05.5's DisplayID extension has one timing, after two headers. */
#define DISPLAYID_TIMING	(EDID_LENGTH + 8)

KUNIT_ARRAY_PARAM(sheet, b17x_sheets, sheet_name);

static void every_model_has_a_sheet(struct kunit *test)
{
	unsigned int models = 0;

	while (b17x_of_match[models].data)
		models++;
	KUNIT_EXPECT_EQ(test, models, ARRAY_SIZE(b17x_sheets));
}

static void rules_are_the_datasheets(struct kunit *test)
{
	const struct sheet *sheet = test->param_value;
	const struct b17x_sequence *sequence = b17x_model_named(test, sheet->compatible)->sequence;
	const struct sheet_row *row;
	unsigned int i;

	for (i = 0; (row = b17x_sheet_row(sheet, i)); i++) {
		const struct b17x_rule *rule = &sequence->rules[i];

		KUNIT_ASSERT_LT(test, i, sequence->num_rules);
		KUNIT_EXPECT_STREQ(test, rule->symbol, row->symbol);
		KUNIT_EXPECT_EQ_MSG(test, rule->from, row->from, "%s", row->symbol);
		KUNIT_EXPECT_EQ_MSG(test, rule->to, row->to, "%s", row->symbol);
		KUNIT_EXPECT_EQ_MSG(test, rule->keeper, row->keeper, "%s", row->symbol);
		KUNIT_EXPECT_EQ(test, rule->min_pwm_periods, row->min_pwm_periods);
	}

	KUNIT_EXPECT_EQ(test, sequence->num_rules, i);
	KUNIT_EXPECT_LE(test, sequence->num_rules, B17X_MAX_RULES);
	KUNIT_EXPECT_EQ(test, sequence->video_may_restart, !!(sheet->features & B17X_EDP));
	/* Each leaves a margin: VDD must fall within 500 ms of video on eDP, and 50 on LVDS. */
	KUNIT_EXPECT_EQ(test, sequence->hold_us, sheet->features & B17X_EDP ? 450000 : 40000);
}

static void ratings_are_the_datasheets(struct kunit *test)
{
	const struct sheet *sheet = test->param_value;
	const struct b17x_model *model = b17x_model_named(test, sheet->compatible);
	bool ccfl = sheet->features & B17X_CCFL;

	KUNIT_EXPECT_STREQ(test, model->name, sheet->name);
	KUNIT_EXPECT_EQ(test, model->features, sheet->features);
	KUNIT_EXPECT_EQ(test, model->bpc, sheet->bpc);
	KUNIT_EXPECT_EQ(test, model->vdd->mv.min, 3000);
	KUNIT_EXPECT_EQ(test, model->vdd->mv.max, 3600);
	KUNIT_EXPECT_EQ(test, model->vdd->absolute_max_mv, 4000);
	KUNIT_EXPECT_EQ(test, model->backlight->supply.mv.min, ccfl ? 0 : 6000);
	KUNIT_EXPECT_EQ(test, model->backlight->supply.mv.max, ccfl ? 0 : 21000);
	KUNIT_EXPECT_EQ(test, model->backlight->supply.absolute_max_mv, 0);
	KUNIT_EXPECT_EQ(test, model->backlight->strike_ms, ccfl ? 1000 : 0);
}

/* Pixels, blanking, front porch and sync width. */
static void set_timing(struct drm_display_mode *mode, const u32 *h, const u32 *v,
		       bool h_positive, bool v_positive)
{
	mode->hdisplay = h[0];
	mode->htotal = h[0] + h[1];
	mode->hsync_start = h[0] + h[2];
	mode->hsync_end = h[0] + h[2] + h[3];
	mode->vdisplay = v[0];
	mode->vtotal = v[0] + v[1];
	mode->vsync_start = v[0] + v[2];
	mode->vsync_end = v[0] + v[2] + v[3];
	mode->flags = (h_positive ? DRM_MODE_FLAG_PHSYNC : DRM_MODE_FLAG_NHSYNC) |
		      (v_positive ? DRM_MODE_FLAG_PVSYNC : DRM_MODE_FLAG_NVSYNC);
}

static void decode_detailed_timing(const u8 *d, struct drm_display_mode *mode)
{
	u32 h[] = { d[2] | (d[4] >> 4) << 8, d[3] | (d[4] & 15) << 8,
		    d[8] | (d[11] >> 6) << 8, d[9] | (d[11] >> 4 & 3) << 8 };
	u32 v[] = { d[5] | (d[7] >> 4) << 8, d[6] | (d[7] & 15) << 8,
		    d[10] >> 4 | (d[11] >> 2 & 3) << 4, (d[10] & 15) | (d[11] & 3) << 4 };

	mode->clock = 10 * (d[0] | d[1] << 8);
	set_timing(mode, h, v, d[17] & 2, d[17] & 4);
}

/* DisplayID stores each figure less one. */
static void decode_displayid_timing(const u8 *d, struct drm_display_mode *mode)
{
	u32 figures[8];
	unsigned int i;

	for (i = 0; i < ARRAY_SIZE(figures); i++)
		figures[i] = (d[4 + 2 * i] | (d[5 + 2 * i] & 0x7f) << 8) + 1;

	mode->clock = 10 * ((d[0] | d[1] << 8 | d[2] << 16) + 1);
	set_timing(mode, figures, figures + 4, d[9] & 0x80, d[17] & 0x80);
}

/* Returns a bit for the built-in mode that equals @mode. */
static unsigned int find_mode(struct kunit *test, const struct b17x_model *model,
			      const struct drm_display_mode *mode)
{
	unsigned int i;

	for (i = 0; i < model->num_modes; i++)
		if (drm_mode_equal(&model->modes[i], mode))
			return BIT(i);

	KUNIT_FAIL(test, "the descriptor lacks " DRM_MODE_FMT, DRM_MODE_ARG(mode));

	return 0;
}

static void modes_and_size_are_the_edids(struct kunit *test)
{
	const struct sheet *sheet = test->param_value;
	const struct b17x_model *model = b17x_model_named(test, sheet->compatible);
	const u8 *d = sheet->edid + FIRST_TIMING;
	struct drm_display_mode mode = { };
	unsigned int found = 0;

	KUNIT_EXPECT_EQ(test, model->width_mm, d[12] | (d[14] >> 4) << 8);
	KUNIT_EXPECT_EQ(test, model->height_mm, d[13] | (d[14] & 15) << 8);

	for (; d[0] || d[1]; d += DESCRIPTOR_SIZE) {
		decode_detailed_timing(d, &mode);
		found |= find_mode(test, model, &mode);
	}
	if (sheet->edid_size > EDID_LENGTH) {
		decode_displayid_timing(sheet->edid + DISPLAYID_TIMING, &mode);
		found |= find_mode(test, model, &mode);
	}

	KUNIT_EXPECT_EQ(test, found, GENMASK(model->num_modes - 1, 0));
	KUNIT_EXPECT_EQ(test, drm_mode_vrefresh(model->modes), sheet->limits[B17X_REFRESH_HZ].max);
}

static struct kunit_case models_cases[] = {
	KUNIT_CASE(every_model_has_a_sheet),
	KUNIT_CASE_PARAM(rules_are_the_datasheets, sheet_gen_params),
	KUNIT_CASE_PARAM(ratings_are_the_datasheets, sheet_gen_params),
	KUNIT_CASE_PARAM(modes_and_size_are_the_edids, sheet_gen_params),
	{ }
};

static struct kunit_suite models_suite = {
	.name = "auo_b17x_models",
	.test_cases = models_cases,
};

kunit_test_suite(models_suite);
