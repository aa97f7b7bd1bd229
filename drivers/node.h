/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef __AUO_B17X_NODE_H__
#define __AUO_B17X_NODE_H__

#include <drm/drm_connector.h>

#include "datasheet/models.h"

/**
 * struct b17x_node - what the device tree says, other than the panel's wiring
 * @label: "label", or NULL
 * @orientation: "rotation"
 * @has_timing: the node has a "panel-timing"
 * @timing: that timing
 * @bus_flags: the bus flags that it gives
 */
struct b17x_node {
	const char *label;
	enum drm_panel_orientation orientation;
	bool has_timing;
	struct drm_display_mode timing;
	u32 bus_flags;
};

int b17x_node_parse(struct b17x_node *node, struct device *dev, const struct b17x_model *model);

#endif
