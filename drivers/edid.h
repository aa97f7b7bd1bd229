/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef __AUO_B17X_EDID_H__
#define __AUO_B17X_EDID_H__

#include <linux/mutex.h>

#include "datasheet/identity.h"
#include "lines/supply.h"
#include "sequencer/sequencer.h"

/**
 * struct b17x_edid - the panel's EDID, read once it answers and then kept
 * @power: the panel's power
 * @lock: guards the fields below; taken before @power's lock
 * @ddc: the bus, or NULL
 * @supply: V_EDID
 * @data: the EDID, if it has been read whole and is of use
 * @identity: who the panel is, if its base block has been read
 * @tried_running: an LVDS panel has been asked while it had VDD
 * @silence_logged: the log says that nothing answered
 */
struct b17x_edid {
	struct b17x_power *power;
	struct mutex lock; /* see above */
	struct i2c_adapter *ddc;
	struct b17x_supply supply;
	const struct drm_edid *data;
	struct b17x_identity identity;
	bool tried_running;
	bool silence_logged;
};

int b17x_edid_init(struct b17x_edid *edid, struct b17x_power *power, struct drm_dp_aux *aux);
enum b17x_fit b17x_edid_update_connector(struct b17x_edid *edid, struct drm_connector *connector);
void b17x_edid_check_running_panel(struct b17x_edid *edid);

#endif
