// SPDX-License-Identifier: GPL-2.0-only
/*
 * A DSI output that takes any device, between the rig's host and a real bridge.
 */

#include <linux/of.h>

#include <drm/drm_bridge.h>
#include <drm/drm_mipi_dsi.h>

#include "rig.h"

struct rig_dsi {
	struct mipi_dsi_host host;
	struct rig_output output;
};

static int rig_dsi_connect(struct rig_output *output, struct drm_encoder *encoder)
{
	struct rig_dsi *dsi = container_of(output, struct rig_dsi, output);
	struct drm_bridge *bridge;

	bridge = devm_drm_of_get_bridge(encoder->dev->dev, dsi->host.dev->of_node, 0, 0);

	return PTR_ERR_OR_ZERO(bridge) ?: drm_bridge_attach(encoder, bridge, NULL, 0);
}

static int rig_dsi_attach(struct mipi_dsi_host *host, struct mipi_dsi_device *device)
{
	rig_board_of(host->dev)->output = &container_of(host, struct rig_dsi, host)->output;

	return 0;
}

static int rig_dsi_detach(struct mipi_dsi_host *host, struct mipi_dsi_device *device)
{
	rig_board_of(host->dev)->output = NULL;

	return 0;
}

static const struct mipi_dsi_host_ops rig_dsi_ops = {
	.attach = rig_dsi_attach,
	.detach = rig_dsi_detach,
};

static int rig_dsi_probe(struct platform_device *pdev)
{
	struct rig_dsi *dsi = devm_kzalloc(&pdev->dev, sizeof(*dsi), GFP_KERNEL);

	if (!dsi)
		return -ENOMEM;

	dsi->host.dev = &pdev->dev;
	dsi->host.ops = &rig_dsi_ops;
	dsi->output.connect = rig_dsi_connect;

	return mipi_dsi_host_register(&dsi->host);
}

static const struct of_device_id rig_dsi_match[] = { { .compatible = "rig,dsi" }, { } };

struct platform_driver rig_dsi_driver = {
	.driver = {
		.name = "rig-dsi",
		.of_match_table = rig_dsi_match,
		.suppress_bind_attrs = true,
	},
	.probe = rig_dsi_probe,
};
