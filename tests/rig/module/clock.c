// SPDX-License-Identifier: GPL-2.0-only
/*
 * A clock that makes any rate, so that mainline's hosts accept every mode.
 */

#include <linux/clk-provider.h>
#include <linux/of.h>

#include "rig.h"

struct rig_clock {
	struct clk_hw hw;
	unsigned long rate;
};

static unsigned long rig_clock_recalc_rate(struct clk_hw *hw, unsigned long parent_rate)
{
	return container_of(hw, struct rig_clock, hw)->rate;
}

static int rig_clock_determine_rate(struct clk_hw *hw, struct clk_rate_request *request)
{
	return 0;
}

static int rig_clock_set_rate(struct clk_hw *hw, unsigned long rate, unsigned long parent_rate)
{
	container_of(hw, struct rig_clock, hw)->rate = rate;

	return 0;
}

static const struct clk_ops rig_clock_ops = {
	.recalc_rate = rig_clock_recalc_rate,
	.determine_rate = rig_clock_determine_rate,
	.set_rate = rig_clock_set_rate,
};

static int rig_clock_probe(struct platform_device *pdev)
{
	struct device *dev = &pdev->dev;
	struct clk_init_data init = { .name = dev_name(dev), .ops = &rig_clock_ops };
	struct rig_clock *clock = devm_kzalloc(dev, sizeof(*clock), GFP_KERNEL);
	u32 hz = 0;

	if (!clock)
		return -ENOMEM;

	of_property_read_u32(dev->of_node, "clock-frequency", &hz);
	clock->rate = hz;
	clock->hw.init = &init;

	return devm_clk_hw_register(dev, &clock->hw) ?:
	       devm_of_clk_add_hw_provider(dev, of_clk_hw_simple_get, &clock->hw);
}

static const struct of_device_id rig_clock_match[] = { { .compatible = "rig,clock" }, { } };

struct platform_driver rig_clock_driver = {
	.driver = { .name = "rig-clock", .of_match_table = rig_clock_match },
	.probe = rig_clock_probe,
};
