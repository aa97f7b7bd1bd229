// SPDX-License-Identifier: GPL-2.0-only
/*
 * An I2C bus with the model of one chip on it, for mainline's driver to talk to.
 */

#include <linux/of.h>
#include <linux/property.h>

#include "chip.h"

static void read_registers(struct rig_chip *chip, u8 *data, u16 size)
{
	for (; size--; chip->pointer++)
		*data++ = chip->model->read ? chip->model->read(chip, chip->pointer) :
					      chip->regs[chip->pointer];
}

static void write_registers(struct rig_chip *chip, const u8 *data, u16 size)
{
	for (chip->pointer = *data++; --size; chip->pointer++)
		chip->model->write(chip, chip->pointer, *data++);
	chip->model->update_pins(chip);
}

static int rig_chip_transfer(struct i2c_adapter *bus, struct i2c_msg *messages, int count)
{
	struct rig_chip *chip = container_of(bus, struct rig_chip, bus);
	struct i2c_msg *message;

	for (message = messages; message < messages + count; message++) {
		if (message->addr != chip->model->address || !chip->enabled ||
		    chip->board->knobs[CHIPS_SILENT])
			return -ENXIO;

		if (message->flags & I2C_M_RD)
			read_registers(chip, message->buf, message->len);
		else if (message->len)
			write_registers(chip, message->buf, message->len);
	}

	return count;
}

static u32 rig_chip_functionality(struct i2c_adapter *bus)
{
	return I2C_FUNC_I2C | I2C_FUNC_SMBUS_EMUL;
}

static const struct i2c_algorithm rig_chip_algorithm = {
	.master_xfer = rig_chip_transfer,
	.functionality = rig_chip_functionality,
};

static int set_enable_pin(struct gpio_chip *pin, unsigned int line, int level)
{
	struct rig_chip *chip = gpiochip_get_data(pin);

	chip->enabled = level;
	if (!level) {
		memset(chip->regs, 0, sizeof(chip->regs));
		chip->model->update_pins(chip);
	}

	return 0;
}

RIG_DEFINE_GPIO_SET(set_enable_pin)

static int enable_pin_direction(struct gpio_chip *pin, unsigned int line)
{
	return GPIO_LINE_DIRECTION_OUT;
}

static int add_enable_pin(struct rig_chip *chip)
{
	struct gpio_chip *pin = &chip->enable_pin;

	pin->label = dev_name(chip->dev);
	pin->parent = chip->dev;
	pin->base = -1;
	pin->ngpio = 1;
	/* Not marked can_sleep, which Linux 6.1's SN65DSI86 driver does not allow. */
	pin->get_direction = enable_pin_direction;
	pin->direction_output = set_enable_pin;
	pin->set = RIG_GPIO_SET(set_enable_pin);

	return devm_gpiochip_add_data(chip->dev, pin, chip);
}

static int rig_chip_probe(struct platform_device *pdev)
{
	struct device *dev = &pdev->dev;
	struct rig_chip *chip = devm_kzalloc(dev, sizeof(*chip), GFP_KERNEL);
	u32 number;
	int ret;

	if (!chip)
		return -ENOMEM;

	/* Drivers name their devices after the bus, so its number is fixed. */
	ret = of_property_read_u32(dev->of_node, "rig,bus-number", &number);
	if (ret)
		return ret;

	chip->model = device_get_match_data(dev);
	chip->board = rig_board_of(dev);
	chip->dev = dev;
	chip->enabled = true;
	ret = of_property_read_variable_u32_array(dev->of_node, "rig,pins", chip->pins, 1,
						  RIG_CHIP_LINES);
	chip->num_pins = max(ret, 0);
	if (chip->model->start)
		chip->model->start(chip);

	strscpy(chip->bus.name, dev_name(dev), sizeof(chip->bus.name));
	chip->bus.nr = number;
	chip->bus.algo = &rig_chip_algorithm;
	chip->bus.dev.parent = dev;
	chip->bus.dev.of_node = dev->of_node;

	ret = chip->model->has_enable_pin ? add_enable_pin(chip) : 0;

	return ret ?: i2c_add_numbered_adapter(&chip->bus);
}

static const struct of_device_id rig_chip_match[] = {
	{ .compatible = "rig,pca9534-bus", .data = &rig_pca9534 },
	{ .compatible = "rig,sn65dsi84-bus", .data = &rig_sn65dsi84 },
	{ .compatible = "rig,sn65dsi86-bus", .data = &rig_sn65dsi86 },
	{ }
};

struct platform_driver rig_chip_driver = {
	.driver = {
		.name = "rig-chip",
		.of_match_table = rig_chip_match,
		.suppress_bind_attrs = true,
	},
	.probe = rig_chip_probe,
};
