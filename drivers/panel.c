// SPDX-License-Identifier: GPL-2.0-only
/*
 * One panel as DRM, the PM core and sysfs see it, whichever bus it is on.
 */

#include <linux/debugfs.h>
#include <linux/device.h>
#include <linux/property.h>
#include <linux/sysfs.h>

#include "panel.h"

static int b17x_panel_prepare(struct drm_panel *base)
{
	return b17x_power_prepare(&to_b17x_panel(base)->power);
}

static int b17x_panel_enable(struct drm_panel *base)
{
	struct b17x_panel *panel = to_b17x_panel(base);
	int ret;

	ret = b17x_power_enable(&panel->power);
	if (ret)
		return ret;

	b17x_edid_check_running_panel(&panel->edid);

	return 0;
}

/*
 * These two never fail. After an error the core would think the panel still on,
 * and skip the next prepare() or enable().
 */
static int b17x_panel_disable(struct drm_panel *base)
{
	b17x_power_disable(&to_b17x_panel(base)->power);

	return 0;
}

static int b17x_panel_unprepare(struct drm_panel *base)
{
	b17x_power_unprepare(&to_b17x_panel(base)->power);

	return 0;
}

static enum drm_panel_orientation b17x_panel_get_orientation(struct drm_panel *base)
{
	return to_b17x_panel(base)->node.orientation;
}

static const struct drm_panel_funcs b17x_panel_funcs = {
	.prepare = b17x_panel_prepare,
	.enable = b17x_panel_enable,
	.disable = b17x_panel_disable,
	.unprepare = b17x_panel_unprepare,
	.get_modes = b17x_panel_get_modes,
	.get_orientation = b17x_panel_get_orientation,
};

static struct b17x_power *dev_to_power(struct device *dev)
{
	struct b17x_panel *panel = dev_get_drvdata(dev);

	return &panel->power;
}

static ssize_t overdrive_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	return sysfs_emit(buf, "%d\n", b17x_pin_get(&dev_to_power(dev)->pins, PIN_OVERDRIVE));
}

static ssize_t overdrive_store(struct device *dev, struct device_attribute *attr,
			       const char *buf, size_t count)
{
	bool on;
	int ret;

	ret = kstrtobool(buf, &on) ?: b17x_pin_set(&dev_to_power(dev)->pins, PIN_OVERDRIVE, on);

	return ret ?: count;
}
static DEVICE_ATTR_RW(overdrive);

static umode_t b17x_panel_attr_mode(struct kobject *kobj, struct attribute *attr, int index)
{
	return dev_to_power(kobj_to_dev(kobj))->pins.gpios[PIN_OVERDRIVE].desc ? attr->mode : 0;
}

static struct attribute *b17x_panel_attrs[] = {
	&dev_attr_overdrive.attr,
	NULL
};

static const struct attribute_group b17x_panel_group = {
	.attrs = b17x_panel_attrs,
	.is_visible = b17x_panel_attr_mode,
};

const struct attribute_group *b17x_panel_groups[] = {
	&b17x_panel_group,
	NULL
};

static int b17x_panel_suspend(struct device *dev)
{
	b17x_power_suspend(dev_to_power(dev));

	return 0;
}

static int b17x_panel_resume(struct device *dev)
{
	b17x_power_resume(dev_to_power(dev));

	return 0;
}

const struct dev_pm_ops b17x_panel_pm_ops = {
	SYSTEM_SLEEP_PM_OPS(b17x_panel_suspend, b17x_panel_resume)
};

void b17x_panel_shutdown(struct device *dev)
{
	b17x_power_shutdown(dev_to_power(dev));
}

static void b17x_panel_unregister(void *data)
{
	struct b17x_panel *panel = data;

	debugfs_remove_recursive(panel->debugfs);
	drm_panel_remove(&panel->base);

	/* A host's reference keeps the panel in memory, but not this module. */
	WRITE_ONCE(panel->base.funcs, &panel->no_funcs);
}

int b17x_panel_probe(struct device *dev, struct drm_dp_aux *aux)
{
	const struct b17x_model *model = device_get_match_data(dev);
	struct b17x_panel *panel;
	int ret;

	if (!model)
		return -ENODEV;
	if (aux && !(model->features & B17X_EDP))
		return dev_err_probe(dev, -EINVAL, "compatible: the %s has no AUX bus\n",
				     model->name);

	panel = devm_drm_panel_alloc(dev, struct b17x_panel, base, &b17x_panel_funcs,
				     model->features & B17X_EDP ? DRM_MODE_CONNECTOR_eDP :
								  DRM_MODE_CONNECTOR_LVDS);
	if (IS_ERR(panel))
		return PTR_ERR(panel);

	panel->model = model;
	dev_set_drvdata(dev, panel);

	ret = b17x_node_parse(&panel->node, dev, model);
	if (ret)
		return ret;

	ret = b17x_power_init(&panel->power, dev, model, aux);
	if (ret)
		return ret;

	ret = b17x_edid_init(&panel->edid, &panel->power, aux);
	if (ret)
		return ret;

	/* Not given to the core as base.backlight: it would light it out of turn. */
	ret = b17x_backlight_register(&panel->power.light);
	if (ret)
		return ret;

	/* Nothing has moved so far, and nothing defers from here on. */
	ret = b17x_power_take_over(&panel->power);
	if (ret)
		return ret;

	b17x_debugfs_add(panel);
	drm_panel_add(&panel->base);

	return devm_add_action_or_reset(dev, b17x_panel_unregister, panel);
}
