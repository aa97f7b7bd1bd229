// SPDX-License-Identifier: GPL-2.0-only
/*
 * The self-test and overdrive inputs. Like every input they must be low while
 * VDD is off, so a setting is remembered and applied whenever VDD is up.
 */

#include "options.h"

int b17x_pins_init(struct b17x_pins *pins, struct device *dev)
{
	mutex_init(&pins->lock);
	pins->wanted[PIN_OVERDRIVE] = true;

	return b17x_gpio_get(&pins->gpios[PIN_SELF_TEST], dev, "self-test") ?:
	       b17x_gpio_get(&pins->gpios[PIN_OVERDRIVE], dev, "overdrive");
}

/* On a running panel the lines stay as they are until they are next set. */
void b17x_pins_adopt(struct b17x_pins *pins)
{
	guard(mutex)(&pins->lock);

	pins->powered = true;
}

int b17x_pins_set_powered(struct b17x_pins *pins, bool powered)
{
	unsigned int pin;
	int err = 0;

	guard(mutex)(&pins->lock);

	pins->powered = powered;
	for (pin = 0; pin < B17X_NUM_PINS; pin++)
		err = b17x_gpio_set(&pins->gpios[pin], powered && pins->wanted[pin]) ?: err;

	return err;
}

int b17x_pin_set(struct b17x_pins *pins, enum b17x_pin pin, bool on)
{
	int ret;

	guard(mutex)(&pins->lock);

	ret = pins->powered ? b17x_gpio_set(&pins->gpios[pin], on) : 0;
	if (!ret)
		pins->wanted[pin] = on;

	return ret;
}

bool b17x_pin_get(struct b17x_pins *pins, enum b17x_pin pin)
{
	guard(mutex)(&pins->lock);

	return pins->wanted[pin];
}
