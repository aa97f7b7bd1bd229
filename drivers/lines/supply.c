// SPDX-License-Identifier: GPL-2.0-only
/*
 * A rail, with its voltage checked and its errors named after its property.
 */

#include <linux/device.h>
#include <linux/ktime.h>
#include <linux/property.h>
#include <linux/regulator/consumer.h>

#include "retry.h"
#include "supply.h"

static int check_voltage(struct b17x_supply *supply)
{
	const struct b17x_rating *rating = supply->rating;
	unsigned int mv;
	int uv;

	/* Many regulators cannot tell. */
	uv = regulator_get_voltage(supply->regulator);
	if (uv <= 0)
		return 0;

	mv = DIV_ROUND_UP(uv, 1000);
	if (rating->absolute_max_mv && mv > rating->absolute_max_mv) {
		dev_err(supply->dev, "%s-supply gives %u mV, and more than %u damages the panel\n",
			supply->name, mv, rating->absolute_max_mv);
		return -ERANGE;
	}

	/* Without an absolute rating, nobody knows how much more the pin survives. */
	if (!rating->absolute_max_mv && rating->mv.max && mv > rating->mv.max) {
		dev_err(supply->dev, "%s-supply gives %u mV, above the operating maximum of %u\n",
			supply->name, mv, rating->mv.max);
		return -ERANGE;
	}

	if (!b17x_in_range(&rating->mv, mv) && !supply->warned) {
		dev_warn(supply->dev, "%s-supply gives %u mV, outside %u to %u\n",
			 supply->name, mv, rating->mv.min, rating->mv.max);
		supply->warned = true;
	}

	return 0;
}

static int supply_event(struct notifier_block *notifier, unsigned long event, void *data)
{
	struct b17x_supply *supply = container_of(notifier, struct b17x_supply, notifier);

	if (event & REGULATOR_EVENT_DISABLE)
		atomic64_set(&supply->fell_at, ktime_get_boottime());

	return NOTIFY_OK;
}

/* When the rail fell, if it has since the last call, or else B17X_NEVER. */
ktime_t b17x_supply_take_fall(struct b17x_supply *supply)
{
	return atomic64_xchg(&supply->fell_at, 0) ?: B17X_NEVER;
}

int b17x_supply_get(struct b17x_supply *supply, struct device *dev, const char *name,
		    const struct b17x_rating *rating)
{
	struct regulator *regulator;
	char property[32];
	int ret;

	supply->dev = dev;
	supply->name = name;
	supply->rating = rating;
	supply->notifier.notifier_call = supply_event;

	/* The regulator core would take a broken phandle for an absent one. */
	snprintf(property, sizeof(property), "%s-supply", name);
	if (!device_property_present(dev, property))
		return 0;

	regulator = devm_regulator_get_optional(dev, name);
	if (IS_ERR(regulator))
		return dev_err_probe(dev, PTR_ERR(regulator), "cannot get %s\n", property);

	supply->regulator = regulator;

	ret = devm_regulator_register_notifier(regulator, &supply->notifier);
	if (ret)
		return dev_err_probe(dev, ret, "cannot watch %s\n", property);

	return check_voltage(supply);
}

/* Whether the rail is up, whoever keeps it so, or a negative error. */
int b17x_supply_is_on(struct b17x_supply *supply)
{
	int ret = supply->regulator ? regulator_is_enabled(supply->regulator) : 1;

	if (ret < 0)
		dev_err(supply->dev, "cannot read %s-supply: %pe\n", supply->name, ERR_PTR(ret));

	return ret;
}

static int let_go(struct b17x_supply *supply)
{
	ktime_t start = ktime_get_boottime();
	int ret = regulator_disable(supply->regulator);

	/* If the rail fell, it is its parent that failed, and our count is spent. */
	return atomic64_read(&supply->fell_at) >= start ? 0 : ret;
}

/* A rail that is shared, always on or only its parent's reads as on whatever we do. */
static bool reads_off(struct b17x_supply *supply)
{
	return !regulator_is_enabled(supply->regulator);
}

/* Returns an &enum b17x_outcome, or a negative error. */
int b17x_supply_set(struct b17x_supply *supply, bool on)
{
	unsigned int tries = 0;
	bool was_off;
	int ret;

	if (!supply->regulator || supply->on == on)
		return B17X_UNSEEN;

	/* An adjustable regulator may have been changed since probe. */
	ret = on ? check_voltage(supply) : 0;
	if (ret)
		return ret;

	was_off = on && reads_off(supply);

	do {
		ret = on ? regulator_enable(supply->regulator) : let_go(supply);
	} while (b17x_try_again(ret, on, &tries));
	if (b17x_begins_to_fail(ret, &supply->is_failing))
		dev_err(supply->dev, "cannot switch %s-supply %s: %pe\n",
			supply->name, on ? "on" : "off", ERR_PTR(ret));
	if (ret)
		return ret;

	supply->on = on;

	return (on ? was_off : reads_off(supply)) ? B17X_MOVED : B17X_UNSEEN;
}
