// SPDX-License-Identifier: GPL-2.0-only
/*
 * Fetching the EDID. An eDP panel is powered for it. An LVDS panel is not,
 * because it may have VDD without video for only 50 ms.
 */

#include <linux/device.h>
#include <linux/i2c.h>
#include <linux/ktime.h>
#include <linux/of.h>
#include <linux/regulator/consumer.h>

#include <drm/display/drm_dp_helper.h>
#include <drm/drm_edid.h>

#include "edid.h"

static void put_adapter(void *adapter)
{
	i2c_put_adapter(adapter);
}

static int get_ddc_bus(struct b17x_edid *edid, struct device *dev)
{
	struct device_node *node;

	if (!device_property_present(dev, "ddc-i2c-bus"))
		return 0;

	node = of_parse_phandle(dev->of_node, "ddc-i2c-bus", 0);
	if (!of_device_is_available(node)) {
		of_node_put(node);
		return dev_err_probe(dev, -ENODEV, "ddc-i2c-bus points at no enabled node\n");
	}

	edid->ddc = of_get_i2c_adapter_by_node(node);
	of_node_put(node);
	if (!edid->ddc)
		return dev_err_probe(dev, -EPROBE_DEFER, "cannot get ddc-i2c-bus\n");

	return devm_add_action_or_reset(dev, put_adapter, edid->ddc);
}

static void release(void *data)
{
	struct b17x_edid *edid = data;

	guard(mutex)(&edid->lock);

	b17x_supply_set(&edid->supply, false);
	drm_edid_free(edid->data);
	edid->data = NULL;
	edid->ddc = NULL;
}

int b17x_edid_init(struct b17x_edid *edid, struct b17x_power *power, struct drm_dp_aux *aux)
{
	struct device *dev = power->timeline.dev;
	int ret;

	edid->power = power;
	edid->ddc = aux ? &aux->ddc : NULL;
	mutex_init(&edid->lock);

	ret = get_ddc_bus(edid, dev) ?:
	      b17x_supply_get(&edid->supply, dev, "edid", power->timeline.model->vdd);
	if (ret)
		return ret;

	/* Where V_EDID is VDD itself, it is not switched for a read. */
	if (edid->supply.regulator && !power->vdd.gpio.desc &&
	    regulator_is_equal(edid->supply.regulator, power->vdd.supply.regulator))
		edid->supply.regulator = NULL;

	return devm_add_action_or_reset(dev, release, edid);
}

static int power_lvds_memory(struct b17x_edid *edid)
{
	u32 ramp_us = edid->power->timeline.model->sequence->ramp_us;
	int ret = b17x_supply_set(&edid->supply, true);

	if (!ret && edid->supply.regulator)
		b17x_sleep_until(ktime_add_us(ktime_get_boottime(), ramp_us));

	return ret;
}

static void identify(struct b17x_edid *edid, const struct edid *block)
{
	const struct b17x_model *model = edid->power->timeline.model;
	struct device *dev = edid->power->timeline.dev;
	struct b17x_identity *identity = &edid->identity;
	enum b17x_fit logged = identity->fit;

	b17x_identify(model, block, identity);
	if (identity->fit == logged)
		return;

	if (identity->fit == B17X_WRONG_INTERFACE)
		dev_warn(dev, "ignoring the EDID of %s %04x \"%s\": it is not an %s panel like the %s\n",
			 identity->vendor, identity->product_code, identity->name,
			 model->features & B17X_EDP ? "eDP" : "LVDS", model->name);
	else if (identity->fit == B17X_OTHER_PRODUCT)
		dev_info(dev, "found %s %04x \"%s\" in place of the %s (AUO %04x), whose power sequence it gets\n",
			 identity->vendor, identity->product_code, identity->name,
			 model->name, model->product_code);
}

static void fetch(struct b17x_edid *edid, struct drm_connector *connector)
{
	struct b17x_power *power = edid->power;
	const struct drm_edid *data = NULL;

	if (power->timeline.model->features & B17X_EDP) {
		data = b17x_power_read_edid(power, connector, edid->ddc);
	} else if (!power_lvds_memory(edid)) {
		data = drm_edid_read_ddc(connector, edid->ddc);
		b17x_supply_set(&edid->supply, false);
	}

	if (!data) {
		if (!edid->silence_logged)
			dev_info(power->timeline.dev, "no valid EDID so far; using the %s's modes\n",
				 power->timeline.model->name);
		edid->silence_logged = true;
		return;
	}

	identify(edid, drm_edid_raw(data));
	if (edid->identity.fit == B17X_WRONG_INTERFACE)
		drm_edid_free(data);
	else
		edid->data = data;
}

/* Gives the connector the EDID, or takes it away. Returns whose the connector has. */
enum b17x_fit b17x_edid_update_connector(struct b17x_edid *edid, struct drm_connector *connector)
{
	guard(mutex)(&edid->lock);

	if (edid->ddc && !edid->data && edid->identity.fit != B17X_WRONG_INTERFACE)
		fetch(edid, connector);

	if (drm_edid_connector_update(connector, edid->data) || !edid->data)
		return B17X_NO_EDID;

	return edid->identity.fit;
}

/*
 * There is no connector to give drm_edid_read_ddc(), and drm_edid_raw() refuses
 * what drm_edid_read_base_block() returns if the block promises an extension.
 */
static bool read_base_block(struct i2c_adapter *ddc, u8 *block)
{
	u8 offset = 0, sum = 0;
	struct i2c_msg messages[] = {
		{ .addr = DDC_ADDR, .len = 1, .buf = &offset },
		{ .addr = DDC_ADDR, .flags = I2C_M_RD, .len = EDID_LENGTH, .buf = block },
	};
	unsigned int i;

	if (i2c_transfer(ddc, messages, ARRAY_SIZE(messages)) != ARRAY_SIZE(messages))
		return false;

	for (i = 0; i < EDID_LENGTH; i++)
		sum += block[i];

	return !sum && drm_edid_header_is_valid(block) == sizeof_field(struct edid, header);
}

/* For boards on which an LVDS panel's EDID memory runs from VDD. */
void b17x_edid_check_running_panel(struct b17x_edid *edid)
{
	struct edid block;

	if (!(edid->power->timeline.model->features & B17X_LVDS))
		return;

	guard(mutex)(&edid->lock);

	if (!edid->ddc || edid->identity.fit != B17X_NO_EDID || edid->tried_running)
		return;

	edid->tried_running = true;
	if (!power_lvds_memory(edid) && read_base_block(edid->ddc, (u8 *)&block))
		identify(edid, &block);
	b17x_supply_set(&edid->supply, false);
}
