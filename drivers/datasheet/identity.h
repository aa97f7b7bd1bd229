/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef __AUO_B17X_IDENTITY_H__
#define __AUO_B17X_IDENTITY_H__

#include "models.h"

struct edid;

/**
 * enum b17x_fit - how an EDID relates to the model that the device tree names
 * @B17X_NO_EDID: none has been read
 * @B17X_OWN_PRODUCT: it is that model, in whichever revision
 * @B17X_OTHER_PRODUCT: another panel that can sit in the same socket
 * @B17X_WRONG_INTERFACE: it cannot be describing the panel on this link
 * @B17X_OVERRIDE: it is the user's, and is not asked who it is
 */
enum b17x_fit {
	B17X_NO_EDID,
	B17X_OWN_PRODUCT,
	B17X_OTHER_PRODUCT,
	B17X_WRONG_INTERFACE,
	B17X_OVERRIDE,
};

/**
 * struct b17x_identity - who an EDID says the panel is
 * @fit: how that relates to the model
 * @vendor: the manufacturer's three letters
 * @product_code: the manufacturer's number for the product
 * @name: the product's name, in printable ASCII; may be empty
 */
struct b17x_identity {
	enum b17x_fit fit;
	char vendor[4];
	u16 product_code;
	char name[14];
};

void b17x_identify(const struct b17x_model *model, const struct edid *edid,
		   struct b17x_identity *identity);

#endif
