// SPDX-License-Identifier: GPL-2.0-only
/*
 * The registers of TI's DSI to eDP bridge, as far as mainline's driver uses them.
 */

#include <linux/of.h>

#include "chip.h"

#define DEVICE_ID	"68ISD   "
#define REFCLK_HZ	27000000

#define PLL_SOURCE	0x0a
#define  PLL_LOCKED	BIT(7)
#define PLL_ENABLE	0x0d
#define FRAMING		0x5a
#define  STREAM_ON	BIT(3)
#define FORMAT		0x5b
#define  SIX_BITS	BIT(0)
#define GPIO_LEVELS	0x5e	/* outputs in the low half, inputs in the high one */
#define GPIO_FUNCTIONS	0x5f
#define  GPIO_OUTPUT	1
#define  GPIO_PWM	2
#define AUX_WRITE_DATA	0x64
#define AUX_ADDRESS	0x74
#define AUX_LENGTH	0x77
#define AUX_COMMAND	0x78
#define  AUX_SEND	BIT(0)
#define AUX_READ_DATA	0x79
#define LANES		0x93
#define RATE		0x94
#define LINK_MODE	0x96
#define  LINK_UP	0x01
#define  LINK_TRAIN	0x0a
#define PWM_DIVIDER	0xa0
#define PWM_SCALE	0xa1
#define PWM_DUTY	0xa3
#define PWM_CONTROL	0xa5
#define  PWM_INVERTED	BIT(0)
#define  PWM_RUNS	BIT(1)
#define AUX_STATUS	0xf4
#define  AUX_TIMED_OUT	BIT(3)
#define  AUX_REFUSED	BIT(6)

#define AUX_MAX_LENGTH	16
#define PWM_LINE	3

static void run_aux_request(struct rig_chip *chip, u8 request)
{
	u8 *regs = chip->regs;
	u32 address = regs[AUX_ADDRESS] << 16 | regs[AUX_ADDRESS + 1] << 8 | regs[AUX_ADDRESS + 2];
	int ret = rig_sink_transfer(chip->board, request, address,
				    &regs[request & 1 ? AUX_READ_DATA : AUX_WRITE_DATA],
				    min_t(u8, regs[AUX_LENGTH], AUX_MAX_LENGTH));

	if (ret)
		regs[AUX_STATUS] |= ret == -ENXIO ? AUX_REFUSED : AUX_TIMED_OUT;
}

static void sn65dsi86_write(struct rig_chip *chip, u8 reg, u8 value)
{
	if (reg == AUX_COMMAND && (value & AUX_SEND))
		run_aux_request(chip, value >> 4);
	else if (reg == AUX_STATUS)
		chip->regs[reg] &= ~value;
	else if (reg == LINK_MODE && value == LINK_TRAIN)
		chip->regs[reg] = chip->board->sink_ready ? LINK_UP : 0;
	else
		chip->regs[reg] = value;
}

static u8 sn65dsi86_read(struct rig_chip *chip, u8 reg)
{
	u8 value = chip->regs[reg];
	unsigned int line;

	if (reg < strlen(DEVICE_ID))
		return DEVICE_ID[reg];

	if (reg == PLL_SOURCE)
		return (value & ~PLL_LOCKED) | (chip->regs[PLL_ENABLE] ? PLL_LOCKED : 0);

	if (reg == GPIO_LEVELS) {
		value &= 0x0f;
		for (line = 0; line < chip->num_pins; line++)
			value |= chip->board->pins[chip->pins[line]] << (4 + line);
	}

	return value;
}

static unsigned int function_of(struct rig_chip *chip, unsigned int line)
{
	return chip->regs[GPIO_FUNCTIONS] >> (2 * line) & 3;
}

static u64 pwm_ticks_to_ns(struct rig_chip *chip, u8 reg, unsigned int extra)
{
	u64 ticks = (chip->regs[reg] | chip->regs[reg + 1] << 8) + extra;

	return div_u64(ticks * chip->regs[PWM_DIVIDER] * NSEC_PER_SEC, REFCLK_HZ);
}

static void update_pwm(struct rig_chip *chip)
{
	u8 control = chip->regs[PWM_CONTROL];
	struct pwm_state state = { };

	if (function_of(chip, PWM_LINE) == GPIO_PWM && (control & PWM_RUNS)) {
		state.enabled = true;
		state.period = pwm_ticks_to_ns(chip, PWM_SCALE, 1);
		state.duty_cycle = pwm_ticks_to_ns(chip, PWM_DUTY, 0);
		state.polarity = control & PWM_INVERTED ? PWM_POLARITY_INVERSED :
							  PWM_POLARITY_NORMAL;
	}
	rig_change_pwm(chip->board, &state);
}

static void update_video(struct rig_chip *chip)
{
	static const unsigned int mbps[] = { 0, 1620, 2160, 2430, 2700, 3240, 4320, 5400 };
	static const unsigned int lanes[] = { 0, 1, 2, 4 };
	const u8 *regs = chip->regs;
	bool on = (regs[FRAMING] & STREAM_ON) && regs[LINK_MODE] == LINK_UP;

	if (on && !chip->board->pins[PIN_VIDEO])
		rig_stamp(chip->board, "STREAM 1 lanes=%u mbps=%u bpc=%u",
			  lanes[regs[LANES] >> 4 & 3], mbps[regs[RATE] >> 5],
			  regs[FORMAT] & SIX_BITS ? 6 : 8);
	rig_set_pin(chip->board, PIN_VIDEO, on);
}

/* A line that is not an output is pulled down. */
static void sn65dsi86_update_pins(struct rig_chip *chip)
{
	unsigned int line;

	for (line = 0; line < chip->num_pins; line++)
		if (chip->pins[line] != PIN_HPD)
			rig_set_pin(chip->board, chip->pins[line],
				    function_of(chip, line) == GPIO_OUTPUT &&
				    (chip->regs[GPIO_LEVELS] & BIT(line)));
	if (of_property_read_bool(chip->dev->of_node, "rig,drives-pwm"))
		update_pwm(chip);
	update_video(chip);
}

const struct rig_chip_model rig_sn65dsi86 = {
	.address = 0x2c,
	.has_enable_pin = true,
	.write = sn65dsi86_write,
	.read = sn65dsi86_read,
	.update_pins = sn65dsi86_update_pins,
};
