// SPDX-License-Identifier: GPL-2.0-only
/*
 * Optional supplies and GPIOs, with errors that name their property.
 */

#include <linux/device.h>
#include <linux/gpio/consumer.h>
#include <linux/property.h>
#include <linux/regulator/consumer.h>

#include "io.h"

static int check_voltage(struct b17x_supply *supply)
{
	const struct b17x_rating *rating = supply->rating;
	unsigned int mv;
	int uv;

	/* Many regulators cannot tell. */
	uv = regulator_get_voltage(supply->regulator);
	if (uv <= 0)
		return 0;

	mv = DIV_ROUND_UP(uv, 1000);
	if (rating->absolute_max_mv && mv > rating->absolute_max_mv) {
		dev_err(supply->dev, "%s-supply gives %u mV, and more than %u damages the panel\n",
			supply->name, mv, rating->absolute_max_mv);
		return -ERANGE;
	}

	if (!b17x_in_range(&rating->mv, mv) && !supply->warned) {
		dev_warn(supply->dev, "%s-supply gives %u mV, outside %u to %u\n",
			 supply->name, mv, rating->mv.min, rating->mv.max);
		supply->warned = true;
	}

	return 0;
}

int b17x_supply_get(struct b17x_supply *supply, struct device *dev, const char *name,
		    const struct b17x_rating *rating)
{
	struct regulator *regulator;
	char property[32];

	supply->dev = dev;
	supply->name = name;
	supply->rating = rating;

	/* The regulator core would take a broken phandle for an absent one. */
	snprintf(property, sizeof(property), "%s-supply", name);
	if (!device_property_present(dev, property))
		return 0;

	regulator = devm_regulator_get_optional(dev, name);
	if (IS_ERR(regulator))
		return dev_err_probe(dev, PTR_ERR(regulator), "cannot get %s\n", property);

	supply->regulator = regulator;

	return check_voltage(supply);
}

/* Whether the rail is up, whoever keeps it so, or a negative error. */
int b17x_supply_is_on(struct b17x_supply *supply)
{
	int ret = supply->regulator ? regulator_is_enabled(supply->regulator) : 1;

	if (ret < 0)
		dev_err(supply->dev, "cannot read %s-supply: %pe\n", supply->name, ERR_PTR(ret));

	return ret;
}

int b17x_supply_set(struct b17x_supply *supply, bool on)
{
	int ret;

	if (!supply->regulator || supply->on == on)
		return 0;

	/* An adjustable regulator may have been changed since probe. */
	ret = on ? check_voltage(supply) : 0;
	if (ret)
		return ret;

	ret = b17x_insist_on_off(on, on ? regulator_enable(supply->regulator) :
					  regulator_disable(supply->regulator));
	if (ret) {
		dev_err(supply->dev, "cannot switch %s-supply %s: %pe\n",
			supply->name, on ? "on" : "off", ERR_PTR(ret));
		return ret;
	}

	supply->on = on;

	return 0;
}

int b17x_gpio_get(struct b17x_gpio *gpio, struct device *dev, const char *name)
{
	struct gpio_desc *desc = devm_gpiod_get_optional(dev, name, GPIOD_ASIS);

	if (IS_ERR(desc))
		return dev_err_probe(dev, PTR_ERR(desc), "cannot get %s-gpios\n", name);

	gpio->dev = dev;
	gpio->name = name;
	gpio->desc = desc;

	return 0;
}

int b17x_gpio_is_on(struct b17x_gpio *gpio)
{
	int ret = gpio->desc ? gpiod_get_value_cansleep(gpio->desc) : 1;

	if (ret < 0)
		dev_err(gpio->dev, "cannot read %s-gpios: %pe\n", gpio->name, ERR_PTR(ret));

	return ret;
}

int b17x_gpio_set(struct b17x_gpio *gpio, bool on)
{
	int ret;

	if (!gpio->desc)
		return 0;

	/* The line was taken as it was, which may be as an input. */
	ret = b17x_insist_on_off(on, gpiod_direction_output(gpio->desc, on));
	if (ret)
		dev_err(gpio->dev, "cannot switch %s-gpios %s: %pe\n",
			gpio->name, on ? "on" : "off", ERR_PTR(ret));

	return ret;
}
