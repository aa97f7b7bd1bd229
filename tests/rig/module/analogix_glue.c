// SPDX-License-Identifier: GPL-2.0-only
/*
 * What a SoC's driver does for the Analogix core, here as an RK3399 has it.
 */

#include <linux/of.h>
#include <linux/pm_runtime.h>

#include <drm/bridge/analogix_dp.h>
#include <drm/display/drm_dp_aux_bus.h>
#include <drm/drm_bridge_connector.h>
#include <drm/drm_encoder.h>

#include "analogix_dp_core.h"
#include "model_analogix.h"

struct rig_analogix {
	struct analogix_dp_plat_data data;
	struct analogix_dp_device *core;
	struct rig_analogix_model model;
	struct rig_output output;
};

static int rig_analogix_connect(struct rig_output *output, struct drm_encoder *encoder)
{
	struct rig_analogix *glue = container_of(output, struct rig_analogix, output);
	int ret;

	glue->data.panel = rig_find_panel(glue->model.board);
	glue->data.encoder = encoder;
	ret = PTR_ERR_OR_ZERO(glue->data.panel) ?: analogix_dp_bind(glue->core, encoder->dev);

#ifndef RIG_HAS_ANALOGIX_CONNECTOR
	ret = ret ?: PTR_ERR_OR_ZERO(drm_bridge_connector_init(encoder->dev, encoder));
#endif

	return ret;
}

static int add_aux_bus(struct rig_analogix *glue)
{
#ifdef RIG_HAS_ANALOGIX_AUX_BUS
	int ret = devm_of_dp_aux_populate_bus(analogix_dp_get_aux(glue->core), NULL);

	/* The panel may be a platform device instead. */
	if (ret != -ENODEV)
		return ret;
#endif

	return 0;
}

static int rig_analogix_probe(struct platform_device *pdev)
{
	struct device *dev = &pdev->dev;
	struct rig_analogix *glue = devm_kzalloc(dev, sizeof(*glue), GFP_KERNEL);

	if (!glue)
		return -ENOMEM;

	glue->data.dev_type = RK3399_EDP;
	glue->core = analogix_dp_probe(dev, &glue->data);
	if (IS_ERR(glue->core))
		return PTR_ERR(glue->core);

	glue->model.board = rig_board_of(dev);
	glue->model.base = glue->core->reg_base;
	/* Boards force HPD because it is not wired. */
	glue->model.sees_hpd = !of_property_read_bool(dev->of_node, "force-hpd");
	rig_analogix_model_add(&glue->model);
	platform_set_drvdata(pdev, glue);

	glue->output.connect = rig_analogix_connect;
	glue->model.board->output = &glue->output;

	return add_aux_bus(glue);
}

static int rig_analogix_suspend(struct device *dev)
{
	struct rig_analogix *glue = dev_get_drvdata(dev);

	return analogix_dp_suspend(glue->core);
}

static int rig_analogix_resume(struct device *dev)
{
	struct rig_analogix *glue = dev_get_drvdata(dev);

	return analogix_dp_resume(glue->core);
}

#ifdef RIG_HAS_ANALOGIX_REMOVE
/* This older core powers itself as it needs, and is only told of system sleep. */
static const struct dev_pm_ops rig_analogix_pm_ops = {
	LATE_SYSTEM_SLEEP_PM_OPS(rig_analogix_suspend, rig_analogix_resume)
};
#else
static DEFINE_RUNTIME_DEV_PM_OPS(rig_analogix_pm_ops, rig_analogix_suspend, rig_analogix_resume,
				 NULL);
#endif

static const struct of_device_id rig_analogix_match[] = { { .compatible = "rig,analogix" }, { } };

struct platform_driver rig_analogix_driver = {
	.driver = {
		.name = "rig-analogix",
		.of_match_table = rig_analogix_match,
		.pm = &rig_analogix_pm_ops,
		.suppress_bind_attrs = true,
	},
	.probe = rig_analogix_probe,
};
