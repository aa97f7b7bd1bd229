// SPDX-License-Identifier: GPL-2.0-only
/*
 * Who an EDID's base block says the panel is. Pure.
 */

#include <linux/string.h>

#include <drm/drm_edid.h>

#include "identity.h"

/* A product code is no guide: AUO has given one to both an LVDS and an eDP panel. */
static bool interface_fits(const struct b17x_model *model, const struct edid *edid)
{
	u8 type = edid->input & DRM_EDID_DIGITAL_TYPE_MASK;

	if (!(edid->input & DRM_EDID_INPUT_DIGITAL))
		return false;
	if (type == DRM_EDID_DIGITAL_TYPE_DP)
		return model->features & B17X_EDP;
	/* Before 1.4, which eDP requires, there is no such field. */
	if (edid->revision < 4)
		return model->features & B17X_LVDS;

	/* LVDS has no code of its own, and some eDP panels leave theirs out. */
	return type == DRM_EDID_DIGITAL_TYPE_UNDEF || type == DRM_EDID_DIGITAL_TYPE_DVI;
}

/* Notebook panels put their name in the last text descriptor, after the maker's. */
static void read_name(const struct edid *edid, char *name)
{
	unsigned int i, j;

	for (i = 0; i < ARRAY_SIZE(edid->detailed_timings); i++) {
		const struct detailed_timing *descriptor = &edid->detailed_timings[i];
		const struct detailed_non_pixel *data = &descriptor->data.other_data;
		const u8 *text = data->data.str.str;

		if (descriptor->pixel_clock || (data->type != EDID_DETAIL_MONITOR_STRING &&
						data->type != EDID_DETAIL_MONITOR_NAME))
			continue;

		for (j = 0; j < sizeof(data->data.str.str) && text[j] != '\n'; j++)
			name[j] = text[j] > ' ' && text[j] <= '~' ? text[j] : ' ';
		while (j && name[j - 1] == ' ')
			j--;
		name[j] = '\0';
	}
}

void b17x_identify(const struct b17x_model *model, const struct edid *edid,
		   struct b17x_identity *identity)
{
	memset(identity, 0, sizeof(*identity));
	drm_edid_decode_mfg_id(edid->mfg_id[0] << 8 | edid->mfg_id[1], identity->vendor);
	identity->product_code = EDID_PRODUCT_ID(edid);
	read_name(edid, identity->name);

	if (!interface_fits(model, edid))
		identity->fit = B17X_WRONG_INTERFACE;
	else if (!strcmp(identity->vendor, "AUO") && identity->product_code == model->product_code)
		identity->fit = B17X_OWN_PRODUCT;
	else
		identity->fit = B17X_OTHER_PRODUCT;
}
EXPORT_SYMBOL_IF_KUNIT(b17x_identify);
