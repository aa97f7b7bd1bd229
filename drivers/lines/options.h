/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef __AUO_B17X_PINS_H__
#define __AUO_B17X_PINS_H__

#include <linux/mutex.h>

#include "supply.h"

enum b17x_pin {
	PIN_SELF_TEST,
	PIN_OVERDRIVE,
	B17X_NUM_PINS
};

/**
 * struct b17x_pins - the inputs that the user switches
 * @lock: guards @wanted and @powered
 * @gpios: the lines
 * @wanted: what the user asked for
 * @powered: VDD is up, so that the lines may be high
 */
struct b17x_pins {
	struct mutex lock; /* see above */
	struct b17x_gpio gpios[B17X_NUM_PINS];
	bool wanted[B17X_NUM_PINS];
	bool powered;
};

int b17x_pins_init(struct b17x_pins *pins, struct device *dev);
void b17x_pins_adopt(struct b17x_pins *pins);
int b17x_pins_set_powered(struct b17x_pins *pins, bool powered);
int b17x_pin_set(struct b17x_pins *pins, enum b17x_pin pin, bool on);
bool b17x_pin_get(struct b17x_pins *pins, enum b17x_pin pin);

#endif
