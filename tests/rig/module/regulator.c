// SPDX-License-Identifier: GPL-2.0-only
/*
 * A rail that can fail and change its voltage, which regulator-fixed cannot.
 */

#include <linux/of.h>
#include <linux/regulator/driver.h>
#include <linux/regulator/of_regulator.h>

#include "rig.h"

static int set(struct regulator_dev *rdev, bool on)
{
	struct rig_board *board = rdev_get_drvdata(rdev);
	int ret = rig_fault(board, on ? "supply_on" : "supply_off", rdev_get_id(rdev));

	if (!ret)
		rig_set_pin(board, rdev_get_id(rdev), on);

	return ret;
}

static int rig_regulator_enable(struct regulator_dev *rdev)
{
	return set(rdev, true);
}

static int rig_regulator_disable(struct regulator_dev *rdev)
{
	return set(rdev, false);
}

static int rig_regulator_is_enabled(struct regulator_dev *rdev)
{
	struct rig_board *board = rdev_get_drvdata(rdev);

	rig_sleep_us(board->knobs[SUPPLY_LATENCY_US]);

	return rig_fault(board, "supply_state", rdev_get_id(rdev)) ?:
	       board->pins[rdev_get_id(rdev)];
}

static int rig_regulator_get_voltage(struct regulator_dev *rdev)
{
	struct rig_board *board = rdev_get_drvdata(rdev);

	rig_sleep_us(board->knobs[SUPPLY_LATENCY_US]);

	return rig_fault(board, "supply_voltage", rdev_get_id(rdev)) ?:
	       board->knobs[rdev_get_id(rdev) == PIN_VLED ? VLED_MV : VDD_MV] * 1000;
}

static const struct regulator_ops rig_regulator_ops = {
	.enable = rig_regulator_enable,
	.disable = rig_regulator_disable,
	.is_enabled = rig_regulator_is_enabled,
	.get_voltage = rig_regulator_get_voltage,
};

static int rig_regulator_probe(struct platform_device *pdev)
{
	struct device *dev = &pdev->dev;
	struct regulator_config config = {
		.dev = dev,
		.of_node = dev->of_node,
		.driver_data = rig_board_of(dev),
	};
	struct regulator_desc *desc;
	u32 pin;

	if (IS_ERR(config.driver_data))
		return PTR_ERR(config.driver_data);
	if (of_property_read_u32(dev->of_node, "rig,pin", &pin) || pin >= RIG_NUM_PINS)
		return -EINVAL;

	desc = devm_kzalloc(dev, sizeof(*desc), GFP_KERNEL);
	if (!desc)
		return -ENOMEM;

	desc->name = dev_name(dev);
	desc->id = pin;
	desc->type = REGULATOR_VOLTAGE;
	desc->ops = &rig_regulator_ops;
	config.init_data = of_get_regulator_init_data(dev, dev->of_node, desc);

	return PTR_ERR_OR_ZERO(devm_regulator_register(dev, desc, &config));
}

static const struct of_device_id rig_regulator_match[] = { { .compatible = "rig,regulator" }, { } };

struct platform_driver rig_regulator_driver = {
	.driver = { .name = "rig-regulator", .of_match_table = rig_regulator_match },
	.probe = rig_regulator_probe,
};
