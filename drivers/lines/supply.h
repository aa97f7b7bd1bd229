/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef __AUO_B17X_SUPPLY_H__
#define __AUO_B17X_SUPPLY_H__

#include <linux/atomic.h>
#include <linux/notifier.h>
#include <linux/types.h>

#include "../audit/audit.h"

struct regulator;

/**
 * struct b17x_supply - a regulator that the board may lack
 * @dev: the panel
 * @name: the property's name, without "-supply"
 * @rating: what the pin behind it takes
 * @regulator: NULL if the node does not have the property
 * @notifier: tells when the rail really falls, whoever lets go of it last
 * @fell_at: when it last did, or 0
 * @on: the driver holds an enable count on it
 * @warned: its voltage has been reported as out of range
 * @is_failing: the last attempt to switch it failed
 */
struct b17x_supply {
	struct device *dev;
	const char *name;
	const struct b17x_rating *rating;
	struct regulator *regulator;
	struct notifier_block notifier;
	atomic64_t fell_at;
	bool on;
	bool warned;
	bool is_failing;
};

/*
 * Getting one moves no line. Switching one that the board lacks succeeds, and
 * it reads as on. Each function logs its own failure.
 */
int b17x_supply_get(struct b17x_supply *supply, struct device *dev, const char *name,
		    const struct b17x_rating *rating);
int b17x_supply_is_on(struct b17x_supply *supply);
int b17x_supply_set(struct b17x_supply *supply, bool on);
ktime_t b17x_supply_take_fall(struct b17x_supply *supply);

#endif
