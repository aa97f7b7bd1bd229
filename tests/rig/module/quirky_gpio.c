// SPDX-License-Identifier: GPL-2.0-only
/*
 * The board's pins on a GPIO controller with the habits of real ones. A line
 * that is not an output is pulled down.
 *
 * rig,sets-direction-once: making an output an output does nothing, whatever the level.
 * rig,forgets-in-sleep: sleep makes every line an input, unknown to the controller's driver.
 */

#include <linux/gpio/driver.h>
#include <linux/of.h>

#include "rig.h"

struct rig_quirky_gpio {
	struct gpio_chip chip;
	struct rig_board *board;
	bool is_asleep;
	/* The outputs as the controller's driver remembers them, and as they are. */
	unsigned long believed;
	unsigned long driven;
};

static bool has_habit(struct rig_quirky_gpio *gpio, const char *habit)
{
	return of_property_read_bool(gpio->chip.parent->of_node, habit);
}

static int quirky_get(struct gpio_chip *chip, unsigned int pin)
{
	struct rig_quirky_gpio *gpio = gpiochip_get_data(chip);

	return rig_fault(gpio->board, "gpio_get", pin) ?: gpio->board->pins[pin];
}

static int quirky_set(struct gpio_chip *chip, unsigned int pin, int level)
{
	struct rig_quirky_gpio *gpio = gpiochip_get_data(chip);

	if (test_bit(pin, &gpio->driven))
		rig_set_pin(gpio->board, pin, level);

	return 0;
}

RIG_DEFINE_GPIO_SET(quirky_set)

static int quirky_direction_output(struct gpio_chip *chip, unsigned int pin, int level)
{
	struct rig_quirky_gpio *gpio = gpiochip_get_data(chip);
	int ret = rig_fault(gpio->board, level ? "gpio_high" : "gpio_low", pin);

	if (ret)
		return ret;
	if (test_and_set_bit(pin, &gpio->believed) && has_habit(gpio, "rig,sets-direction-once"))
		return 0;

	assign_bit(pin, &gpio->driven, !gpio->is_asleep);

	return quirky_set(chip, pin, level);
}

static void let_go(struct rig_quirky_gpio *gpio, unsigned int pin)
{
	if (test_and_clear_bit(pin, &gpio->driven))
		rig_set_pin(gpio->board, pin, false);
}

static int quirky_direction_input(struct gpio_chip *chip, unsigned int pin)
{
	struct rig_quirky_gpio *gpio = gpiochip_get_data(chip);

	clear_bit(pin, &gpio->believed);
	let_go(gpio, pin);

	return 0;
}

static int quirky_get_direction(struct gpio_chip *chip, unsigned int pin)
{
	struct rig_quirky_gpio *gpio = gpiochip_get_data(chip);

	return test_bit(pin, &gpio->believed) ? GPIO_LINE_DIRECTION_OUT : GPIO_LINE_DIRECTION_IN;
}

static int quirky_suspend(struct device *dev)
{
	struct rig_quirky_gpio *gpio = dev_get_drvdata(dev);
	unsigned int pin;

	gpio->is_asleep = has_habit(gpio, "rig,forgets-in-sleep");
	for (pin = 0; gpio->is_asleep && pin < RIG_NUM_PINS; pin++)
		let_go(gpio, pin);

	return 0;
}

static int quirky_resume(struct device *dev)
{
	struct rig_quirky_gpio *gpio = dev_get_drvdata(dev);

	gpio->is_asleep = false;

	return 0;
}

static DEFINE_SIMPLE_DEV_PM_OPS(quirky_pm_ops, quirky_suspend, quirky_resume);

static int quirky_probe(struct platform_device *pdev)
{
	struct device *dev = &pdev->dev;
	struct rig_quirky_gpio *gpio = devm_kzalloc(dev, sizeof(*gpio), GFP_KERNEL);
	u32 pin, i;

	if (!gpio)
		return -ENOMEM;

	gpio->board = rig_board_of(dev);
	platform_set_drvdata(pdev, gpio);

	/* Firmware has made outputs of the lines that it left high. */
	for (i = 0; !of_property_read_u32_index(dev->of_node, "rig,pins", i, &pin); i++)
		assign_bit(pin, &gpio->driven, pin != PIN_HPD && gpio->board->pins[pin]);
	gpio->believed = gpio->driven;

	gpio->chip.label = dev_name(dev);
	gpio->chip.parent = dev;
	gpio->chip.base = -1;
	gpio->chip.ngpio = RIG_NUM_PINS;
	gpio->chip.can_sleep = true;
	gpio->chip.get = quirky_get;
	gpio->chip.set = RIG_GPIO_SET(quirky_set);
	gpio->chip.get_direction = quirky_get_direction;
	gpio->chip.direction_input = quirky_direction_input;
	gpio->chip.direction_output = quirky_direction_output;

	return devm_gpiochip_add_data(dev, &gpio->chip, gpio);
}

static const struct of_device_id quirky_match[] = { { .compatible = "rig,quirky-gpio" }, { } };

struct platform_driver rig_quirky_gpio_driver = {
	.driver = {
		.name = "rig-quirky-gpio",
		.of_match_table = quirky_match,
		.pm = &quirky_pm_ops,
	},
	.probe = quirky_probe,
};
