// SPDX-License-Identifier: GPL-2.0-only
/*
 * Checking the device tree node as a whole, before anything is taken.
 */

#include <linux/device.h>
#include <linux/of.h>
#include <linux/of_graph.h>
#include <linux/property.h>

#include <video/display_timing.h>
#include <video/of_display_timing.h>
#include <video/videomode.h>

#include <drm/drm_of.h>

#include "node.h"
#include "datasheet/modes.h"

static const struct {
	const char *name;
	unsigned int feature;
} model_properties[] = {
	{ "auo,ccfl-kickoff", B17X_CCFL },
	{ "data-mapping", B17X_LVDS },
	{ "edid-supply", B17X_LVDS },
	{ "hpd-gpios", B17X_EDP },
	{ "no-hpd", B17X_EDP },
	{ "overdrive-gpios", B17X_OVERDRIVE },
	{ "self-test-gpios", B17X_SELF_TEST },
};

static int check_properties(struct device *dev, const struct b17x_model *model)
{
	unsigned int i;

	for (i = 0; i < ARRAY_SIZE(model_properties); i++)
		if (device_property_present(dev, model_properties[i].name) &&
		    !(model->features & model_properties[i].feature))
			return dev_err_probe(dev, -EINVAL, "%s does not apply to the %s\n",
					     model_properties[i].name, model->name);

	if (!device_property_present(dev, "power-supply") &&
	    !device_property_present(dev, "enable-gpios"))
		return dev_err_probe(dev, -EINVAL, "power-supply is missing\n");

	if (device_property_present(dev, "pwms") && device_property_present(dev, "backlight"))
		return dev_err_probe(dev, -EINVAL, "pwms and backlight exclude each other\n");

	if (device_property_present(dev, "hpd-gpios") && device_property_present(dev, "no-hpd"))
		return dev_err_probe(dev, -EINVAL, "hpd-gpios and no-hpd exclude each other\n");

	if (device_property_present(dev, "auo,ccfl-kickoff") &&
	    !device_property_present(dev, "pwms"))
		return dev_err_probe(dev, -EINVAL, "auo,ccfl-kickoff needs pwms\n");

	return 0;
}

static bool has_child(struct device *dev, const char *name)
{
	struct device_node *child = of_get_child_by_name(dev->of_node, name);

	of_node_put(child);

	return child;
}

static int check_lvds_port(struct device *dev, unsigned int id, const char *own, const char *other)
{
	struct device_node *port = of_graph_get_port_by_id(dev->of_node, id);
	bool good = port && of_property_read_bool(port, own) && !of_property_read_bool(port, other);

	of_node_put(port);
	if (!good)
		return dev_err_probe(dev, -EINVAL, "ports needs a port@%u with %s alone\n",
				     id, own);

	return 0;
}

static int check_lvds(struct device *dev)
{
	static const char odd[] = "dual-lvds-odd-pixels", even[] = "dual-lvds-even-pixels";
	const char *mapping;
	int ret;

	/* Hosts such as the i.MX6's are told of the second link in their own node. */
	if (!has_child(dev, "ports") && has_child(dev, "port")) {
		dev_warn(dev, "one port in place of ports: the host must drive both links unasked\n");
	} else {
		ret = check_lvds_port(dev, 0, odd, even) ?: check_lvds_port(dev, 1, even, odd);
		if (ret)
			return ret;
	}

	if (!device_property_read_string(dev, "data-mapping", &mapping) &&
	    strcmp(mapping, "jeida-18"))
		dev_warn(dev, "data-mapping is %s, but the panel takes jeida-18; using that\n",
			 mapping);

	return 0;
}

static void warn_of_broken_limits(struct device *dev, const struct b17x_model *model,
				  const struct drm_display_mode *mode)
{
	static const char * const names[B17X_NUM_FIGURES] = {
		[B17X_CLOCK_KHZ] = "clock in kHz",
		[B17X_HACTIVE] = "width",
		[B17X_HTOTAL] = "horizontal total",
		[B17X_VACTIVE] = "height",
		[B17X_VTOTAL] = "vertical total",
		[B17X_REFRESH_HZ] = "refresh rate",
	};
	unsigned long broken = b17x_mode_broken_limits(model, mode);
	unsigned int figure;

	for_each_set_bit(figure, &broken, B17X_NUM_FIGURES) {
		const struct b17x_range *limit = &model->limits[figure];
		u32 value = b17x_mode_figure(mode, figure);
		bool low = value < limit->min;

		dev_warn(dev, "panel-timing: %s is %u, at %s %u allowed\n", names[figure], value,
			 low ? "least" : "most", low ? limit->min : limit->max);
	}

	if ((model->features & B17X_LVDS) && !b17x_mode_splits_evenly(mode))
		dev_warn(dev, "panel-timing: two links need every horizontal figure to be even\n");
}

/* Not of_get_drm_panel_display_mode(), which insists on width-mm and height-mm. */
static int parse_timing(struct b17x_node *node, struct device *dev, const struct b17x_model *model)
{
	struct display_timing timing;
	struct videomode vm;

	if (!has_child(dev, "panel-timing"))
		return 0;

	if (!IS_ENABLED(CONFIG_OF) || !IS_ENABLED(CONFIG_VIDEOMODE_HELPERS))
		return dev_err_probe(dev, -EOPNOTSUPP,
				     "panel-timing needs CONFIG_VIDEOMODE_HELPERS\n");

	if (of_get_display_timing(dev->of_node, "panel-timing", &timing) ||
	    !timing.pixelclock.typ || !timing.hactive.typ || !timing.vactive.typ)
		return dev_err_probe(dev, -EINVAL, "panel-timing is incomplete\n");

	videomode_from_timing(&timing, &vm);
	drm_display_mode_from_videomode(&vm, &node->timing);
	drm_bus_flags_from_videomode(&vm, &node->bus_flags);
	node->has_timing = true;

	warn_of_broken_limits(dev, model, &node->timing);

	return 0;
}

int b17x_node_parse(struct b17x_node *node, struct device *dev, const struct b17x_model *model)
{
	int ret;

	ret = check_properties(dev, model);
	if (!ret && (model->features & B17X_LVDS))
		ret = check_lvds(dev);
	if (ret)
		return ret;

	ret = drm_of_get_panel_orientation(dev->of_node, &node->orientation);
	if (ret)
		return dev_err_probe(dev, ret, "rotation must be 0, 90, 180 or 270\n");

	device_property_read_string(dev, "label", &node->label);

	return parse_timing(node, dev, model);
}
