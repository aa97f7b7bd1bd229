// SPDX-License-Identifier: GPL-2.0-only
/*
 * The first channel of an i.MX timer, for mainline's PWM driver. Its registers
 * are RAM, which is looked at whenever the PWM core has applied a state.
 *
 * The model is also the timer's clock, so that it is there before the driver.
 */

#include <linux/clk-provider.h>
#include <linux/io.h>
#include <linux/of.h>
#include <linux/tracepoint.h>

#include "rig.h"

#define CLOCK_HZ	24000000

#define CHANNELS	0x04
#define CONTROL		0x10
#define  PRESCALE	GENMASK(2, 0)
#define  COUNTS		GENMASK(4, 3)
#define MODULUS		0x18
#define CHANNEL_MODE	0x20
#define  LOW_FIRST	BIT(2)
#define  HIGH_FIRST	BIT(3)
#define CHANNEL_VALUE	0x24

struct rig_tpm {
	struct rig_board *board;
	void __iomem *regs;
};

static u64 ticks_to_ns(struct rig_tpm *tpm, u64 ticks)
{
	return div_u64((ticks << (readl(tpm->regs + CONTROL) & PRESCALE)) * NSEC_PER_SEC, CLOCK_HZ);
}

static void update_pin(void *data)
{
	struct rig_tpm *tpm = data;
	u32 mode = readl(tpm->regs + CHANNEL_MODE);
	struct pwm_state state = { };

	if ((mode & (LOW_FIRST | HIGH_FIRST)) && (readl(tpm->regs + CONTROL) & COUNTS)) {
		state.enabled = true;
		state.period = ticks_to_ns(tpm, readl(tpm->regs + MODULUS) + 1);
		state.duty_cycle = min(ticks_to_ns(tpm, readl(tpm->regs + CHANNEL_VALUE)),
				       state.period);
		state.polarity = mode & LOW_FIRST ? PWM_POLARITY_INVERSED : PWM_POLARITY_NORMAL;
	}
	rig_change_pwm(tpm->board, &state);
}

static void watch_pwm_apply(struct tracepoint *tracepoint, void *tpm)
{
	if (!strcmp(tracepoint->name, "pwm_apply"))
		WARN_ON(tracepoint_probe_register(tracepoint, update_pin, tpm));
}

static int rig_tpm_probe(struct platform_device *pdev)
{
	struct device *dev = &pdev->dev;
	struct rig_tpm *tpm = devm_kzalloc(dev, sizeof(*tpm), GFP_KERNEL);
	struct clk_hw *clock;
	u32 address;

	if (!tpm)
		return -ENOMEM;
	if (of_property_read_u32(dev->of_node, "rig,registers", &address))
		return -EINVAL;

	tpm->board = rig_board_of(dev);
	tpm->regs = devm_ioremap(dev, address, PAGE_SIZE);
	if (!tpm->regs)
		return -ENOMEM;
	writel(1, tpm->regs + CHANNELS);
	for_each_kernel_tracepoint(watch_pwm_apply, tpm);

	clock = devm_clk_hw_register_fixed_rate(dev, dev_name(dev), NULL, 0, CLOCK_HZ);

	return PTR_ERR_OR_ZERO(clock) ?:
	       devm_of_clk_add_hw_provider(dev, of_clk_hw_simple_get, clock);
}

static const struct of_device_id rig_tpm_match[] = { { .compatible = "rig,tpm-model" }, { } };

struct platform_driver rig_tpm_driver = {
	.driver = {
		.name = "rig-tpm",
		.of_match_table = rig_tpm_match,
		.suppress_bind_attrs = true,
	},
	.probe = rig_tpm_probe,
};
