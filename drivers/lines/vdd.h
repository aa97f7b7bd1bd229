/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef __AUO_B17X_VDD_H__
#define __AUO_B17X_VDD_H__

#include "gpio.h"
#include "supply.h"

/**
 * enum b17x_vdd_state - who has VDD
 * @VDD_RELEASED: nobody, as far as the driver knows
 * @VDD_FOUND: it reads as on, and the driver has not tried to switch it
 * @VDD_OURS: the driver has switched it on
 * @VDD_STUCK: the driver has failed to let go of it
 * @VDD_OTHERS: it has stayed on without the driver, being always on or shared
 */
enum b17x_vdd_state {
	VDD_RELEASED,
	VDD_FOUND,
	VDD_OURS,
	VDD_STUCK,
	VDD_OTHERS,
};

/**
 * struct b17x_vdd - the panel's logic supply; the caller serialises its use
 * @audit: where the edges go that others make
 * @supply: "power-supply"
 * @gpio: "enable-gpios", a switch behind @supply
 * @state: who has it
 */
struct b17x_vdd {
	struct b17x_audit *audit;
	struct b17x_supply supply;
	struct b17x_gpio gpio;
	enum b17x_vdd_state state;
};

int b17x_vdd_init(struct b17x_vdd *vdd, struct b17x_audit *audit);
int b17x_vdd_take_over(struct b17x_vdd *vdd, bool in_use);
int b17x_vdd_on(struct b17x_vdd *vdd);
int b17x_vdd_off(struct b17x_vdd *vdd);
void b17x_vdd_resume(struct b17x_vdd *vdd);

#endif
