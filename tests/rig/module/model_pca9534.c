// SPDX-License-Identifier: GPL-2.0-only
/*
 * The four registers of an I2C GPIO expander. Its lines are pulled down.
 */

#include "chip.h"

#define INPUTS		0
#define OUTPUTS		1
#define IS_INPUT	3

static u8 levels(struct rig_chip *chip)
{
	unsigned int line;
	u8 high = 0;

	for (line = 0; line < chip->num_pins; line++)
		high |= chip->board->pins[chip->pins[line]] << line;

	return high;
}

/* Out of reset every line is an input, and would be high as an output. */
static void pca9534_start(struct rig_chip *chip)
{
	chip->regs[OUTPUTS] = 0xff;
	chip->regs[IS_INPUT] = ~levels(chip);
}

static void pca9534_write(struct rig_chip *chip, u8 reg, u8 value)
{
	chip->regs[reg] = value;
}

static u8 pca9534_read(struct rig_chip *chip, u8 reg)
{
	return reg == INPUTS ? levels(chip) : chip->regs[reg];
}

static void pca9534_update_pins(struct rig_chip *chip)
{
	u8 high = chip->regs[OUTPUTS] & ~chip->regs[IS_INPUT];
	unsigned int line;

	for (line = 0; line < chip->num_pins; line++)
		if (chip->pins[line] != PIN_HPD)
			rig_set_pin(chip->board, chip->pins[line], high & BIT(line));
}

const struct rig_chip_model rig_pca9534 = {
	.address = 0x20,
	.start = pca9534_start,
	.write = pca9534_write,
	.read = pca9534_read,
	.update_pins = pca9534_update_pins,
};
