/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef __AUO_B17X_VDD_H__
#define __AUO_B17X_VDD_H__

#include "supply.h"
#include "../audit/audit.h"

/**
 * struct b17x_vdd - the panel's logic supply; the caller serialises its use
 * @timeline: where its edges go
 * @supply: "power-supply"
 * @gpio: "enable-gpios", a switch behind @supply
 * @found_on: VDD was on at probe
 * @held: the driver has switched it on, and has not yet managed to let go
 * @left_on: VDD is on without the driver, being always on or shared
 * @rise_known: @timeline has a time for VDD's last rise
 */
struct b17x_vdd {
	struct b17x_timeline *timeline;
	struct b17x_supply supply;
	struct b17x_gpio gpio;
	bool found_on;
	bool held;
	bool left_on;
	bool rise_known;
};

int b17x_vdd_init(struct b17x_vdd *vdd, struct b17x_timeline *timeline);
int b17x_vdd_take_over(struct b17x_vdd *vdd, bool in_use);
int b17x_vdd_on(struct b17x_vdd *vdd);
void b17x_vdd_off(struct b17x_vdd *vdd);

#endif
