/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef __RIG_CHIP_H__
#define __RIG_CHIP_H__

#include <linux/gpio/driver.h>
#include <linux/i2c.h>

#include "rig.h"

#define RIG_CHIP_LINES	8

struct rig_chip;

/**
 * struct rig_chip_model - what makes a file of registers a certain chip
 * @address: on its I2C bus
 * @has_enable_pin: while that is low, the registers are clear and do not answer
 * @start: optional; sets the registers up as firmware left them
 * @write: is told of a write, and stores what the register is to hold
 * @read: optional; gives a register's value
 * @update_pins: makes the board's pins follow the registers
 */
struct rig_chip_model {
	u16 address;
	bool has_enable_pin;
	void (*start)(struct rig_chip *chip);
	void (*write)(struct rig_chip *chip, u8 reg, u8 value);
	u8 (*read)(struct rig_chip *chip, u8 reg);
	void (*update_pins)(struct rig_chip *chip);
};

struct rig_chip {
	const struct rig_chip_model *model;
	struct rig_board *board;
	struct device *dev;
	struct i2c_adapter bus;
	struct gpio_chip enable_pin;
	/* The board's pin on each of the chip's first GPIO lines. */
	u32 pins[RIG_CHIP_LINES];
	unsigned int num_pins;
	bool enabled;
	u8 pointer;
	u8 regs[256];
};

extern const struct rig_chip_model rig_pca9534, rig_sn65dsi84, rig_sn65dsi86;

#endif
