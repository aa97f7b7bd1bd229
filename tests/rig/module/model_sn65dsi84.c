// SPDX-License-Identifier: GPL-2.0-only
/*
 * The registers of TI's DSI to dual-link LVDS bridge, as far as mainline's
 * driver uses them. Video runs from the soft reset until the chip is disabled.
 */

#include "chip.h"

#define SOFT_RESET	0x09
#define PLL_SOURCE	0x0a
#define  PLL_LOCKED	BIT(7)
#define PLL_ENABLE	0x0d
#define LVDS_FORMAT	0x18
#define  ONE_LINK	BIT(4)
#define  EIGHT_BITS	BIT(3)
#define LVDS_LANES	0x1a
#define  EVEN_FIRST	BIT(6)
#define ERRORS		0xe5

static void sn65dsi84_write(struct rig_chip *chip, u8 reg, u8 value)
{
	chip->regs[reg] = reg == ERRORS ? 0 : value;
}

static u8 sn65dsi84_read(struct rig_chip *chip, u8 reg)
{
	return chip->regs[reg] | (reg == PLL_SOURCE && chip->regs[PLL_ENABLE] ? PLL_LOCKED : 0);
}

static void sn65dsi84_update_pins(struct rig_chip *chip)
{
	const u8 *regs = chip->regs;
	bool on = regs[PLL_ENABLE] && regs[SOFT_RESET];

	if (on && !chip->board->pins[PIN_VIDEO])
		rig_stamp(chip->board, "STREAM 1 links=%u first=%s bpc=%u",
			  regs[LVDS_FORMAT] & ONE_LINK ? 1 : 2,
			  regs[LVDS_LANES] & EVEN_FIRST ? "even" : "odd",
			  regs[LVDS_FORMAT] & EIGHT_BITS ? 8 : 6);
	rig_set_pin(chip->board, PIN_VIDEO, on);
}

const struct rig_chip_model rig_sn65dsi84 = {
	.address = 0x2c,
	.has_enable_pin = true,
	.write = sn65dsi84_write,
	.read = sn65dsi84_read,
	.update_pins = sn65dsi84_update_pins,
};
