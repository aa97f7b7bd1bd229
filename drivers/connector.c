// SPDX-License-Identifier: GPL-2.0-only
/*
 * What the connector is told: the modes, and the size, depth and format.
 */

#include <linux/media-bus-format.h>

#include <drm/drm_connector.h>
#include <drm/drm_device.h>
#include <drm/drm_edid.h>

#include "panel.h"
#include "datasheet/modes.h"

static bool same_size(const struct drm_display_mode *a, const struct drm_display_mode *b)
{
	return a->hdisplay == b->hdisplay && a->vdisplay == b->vdisplay;
}

/* Adds @wanted, unless the EDID has its own timing for that size and rate. */
static void add_mode(struct drm_connector *connector, const struct b17x_model *model,
		     const struct drm_display_mode *wanted)
{
	struct drm_display_mode *mode;

	list_for_each_entry(mode, &connector->probed_modes, head)
		if (same_size(mode, wanted) && drm_mode_vrefresh(mode) == drm_mode_vrefresh(wanted))
			return;

	mode = drm_mode_duplicate(connector->dev, wanted);
	if (!mode)
		return;

	mode->type = DRM_MODE_TYPE_DRIVER;
	mode->width_mm = model->width_mm;
	mode->height_mm = model->height_mm;
	drm_mode_set_name(mode);
	drm_mode_probed_add(connector, mode);
}

static void add_model_modes(struct drm_connector *connector, const struct b17x_model *model)
{
	struct drm_display_mode derived;
	unsigned int i;

	for (i = 0; i < model->num_modes; i++)
		add_mode(connector, model, &model->modes[i]);

	for (i = 0; i < ARRAY_SIZE(model->extra_rates_hz) && model->extra_rates_hz[i]; i++)
		if (b17x_mode_derive(model, model->extra_rates_hz[i], &derived))
			add_mode(connector, model, &derived);
}

/* Some EDIDs list smaller modes as well, which the glass cannot scale. */
static bool is_better(const struct drm_display_mode *a, const struct drm_display_mode *b)
{
	if (!same_size(a, b))
		return (u32)a->hdisplay * a->vdisplay > (u32)b->hdisplay * b->vdisplay;

	return drm_mode_vrefresh(a) > drm_mode_vrefresh(b);
}

static struct drm_display_mode *fastest_mode(struct drm_connector *connector)
{
	struct drm_display_mode *mode, *best = NULL;

	list_for_each_entry(mode, &connector->probed_modes, head)
		if (!best || is_better(mode, best))
			best = mode;

	return best;
}

/* Returns whether the modes are the named model's. */
static bool add_modes(struct b17x_panel *panel, struct drm_connector *connector, enum b17x_fit fit)
{
	struct drm_display_mode *fastest;

	if (panel->node.has_timing) {
		add_mode(connector, panel->model, &panel->node.timing);
		return fit != B17X_OTHER_PRODUCT;
	}

	if (fit != B17X_NO_EDID)
		drm_edid_connector_add_modes(connector);

	/* The model's limits say nothing about other glass, even under the same code. */
	fastest = fastest_mode(connector);
	if (fastest && (fit == B17X_OTHER_PRODUCT || !same_size(fastest, panel->model->modes)))
		return false;

	add_model_modes(connector, panel->model);

	return true;
}

/* The EDID's header gives whole centimetres, and its timings millimetres. */
static void refine_size(struct drm_connector *connector)
{
	struct drm_display_info *info = &connector->display_info;
	struct drm_display_mode *mode;

	list_for_each_entry(mode, &connector->probed_modes, head) {
		if (!mode->width_mm || !mode->height_mm)
			continue;

		if (!info->width_mm || (abs((int)info->width_mm - mode->width_mm) < 10 &&
					abs((int)info->height_mm - mode->height_mm) < 10)) {
			info->width_mm = mode->width_mm;
			info->height_mm = mode->height_mm;
			return;
		}
	}
}

static int set_link_format(struct b17x_panel *panel, struct drm_display_info *info)
{
	const struct b17x_model *model = panel->model;
	u32 format;

	info->bus_flags = panel->node.bus_flags;

	if (model->features & B17X_LVDS) {
		/* The socket has three pairs a link, whatever is plugged into it. */
		info->bpc = model->bpc;
		format = MEDIA_BUS_FMT_RGB666_1X7X3_SPWG;
		if (!(info->bus_flags & DRM_BUS_FLAG_DE_LOW))
			info->bus_flags |= DRM_BUS_FLAG_DE_HIGH;
	} else {
		info->bpc = info->bpc ?: model->bpc;
		format = info->bpc == 6 ? MEDIA_BUS_FMT_RGB666_1X18 : MEDIA_BUS_FMT_RGB888_1X24;
	}

	return drm_display_info_set_bus_formats(info, &format, 1);
}

/* For hosts that do not ask through get_orientation(). */
static void set_orientation(struct drm_connector *connector, enum drm_panel_orientation orientation)
{
	/* It is too late for a new property, but the console still reads the field. */
	if (!connector->dev->registered)
		drm_connector_set_panel_orientation(connector, orientation);
	else if (connector->display_info.panel_orientation == DRM_MODE_PANEL_ORIENTATION_UNKNOWN)
		connector->display_info.panel_orientation = orientation;
}

int b17x_panel_get_modes(struct drm_panel *base, struct drm_connector *connector)
{
	struct b17x_panel *panel = to_b17x_panel(base);
	const struct b17x_range *refresh = &panel->model->limits[B17X_REFRESH_HZ];
	struct drm_display_info *info = &connector->display_info;
	struct drm_display_mode *mode, *fastest;
	bool is_model;
	int count = 0;

	is_model = add_modes(panel, connector, b17x_edid_update_connector(&panel->edid, connector));
	refine_size(connector);
	set_orientation(connector, panel->node.orientation);

	if (is_model && (panel->model->features & B17X_EDP) && !info->monitor_range.max_vfreq) {
		info->monitor_range.min_vfreq = refresh->min;
		info->monitor_range.max_vfreq = refresh->max;
	}

	if (set_link_format(panel, info))
		dev_err(base->dev, "no memory for the bus format\n");

	/* An EDID may prefer 60 Hz, or two modes at once. */
	fastest = fastest_mode(connector);
	list_for_each_entry(mode, &connector->probed_modes, head) {
		mode->type &= ~DRM_MODE_TYPE_PREFERRED;
		if (mode == fastest)
			mode->type |= DRM_MODE_TYPE_PREFERRED;
		count++;
	}

	return count;
}
