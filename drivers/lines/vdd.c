// SPDX-License-Identifier: GPL-2.0-only
/*
 * VDD, which may be switched by a regulator, a GPIO or both, be shared with
 * other consumers, or be always on. The off time counts from when it really
 * fell, and is not waited for if it never did.
 */

#include <linux/ktime.h>

#include "vdd.h"

int b17x_vdd_init(struct b17x_vdd *vdd, struct b17x_audit *audit)
{
	int ret;

	vdd->audit = audit;

	ret = b17x_supply_get(&vdd->supply, audit->dev, "power", audit->model->vdd) ?:
	      b17x_gpio_get(&vdd->gpio, audit->dev, "enable") ?:
	      b17x_supply_is_on(&vdd->supply);
	if (ret < 0)
		return ret;

	vdd->state = ret && b17x_gpio_is_on(&vdd->gpio) ? VDD_FOUND : VDD_RELEASED;

	return 0;
}

static int switch_on(struct b17x_vdd *vdd)
{
	int outcome = b17x_supply_set(&vdd->supply, true);

	vdd->state = VDD_OURS;
	if (outcome < 0 || !vdd->gpio.desc)
		return outcome;

	return b17x_gpio_set(&vdd->gpio, true) ?: B17X_MOVED;
}

/* Takes hold of a rail that is up, and may only just have come up. */
static int claim(struct b17x_vdd *vdd)
{
	int outcome = switch_on(vdd);

	b17x_assume(vdd->audit, VDD_ON, ktime_get_boottime());

	return min(outcome, 0);
}

/**
 * b17x_vdd_take_over() - take VDD from firmware, without an edge
 * @vdd: the rail
 * @in_use: firmware is showing a picture
 *
 * An idle regulator is left alone: it may be on for someone else, and if it is
 * not, the regulator core switches it off. Nobody would do that for a GPIO.
 *
 * Return: 0, or a negative error.
 */
int b17x_vdd_take_over(struct b17x_vdd *vdd, bool in_use)
{
	if (vdd->state == VDD_RELEASED)
		return b17x_gpio_set(&vdd->gpio, false);

	return in_use || vdd->gpio.desc ? claim(vdd) : 0;
}

static bool fell_behind_our_back(struct b17x_vdd *vdd)
{
	ktime_t fell_at = b17x_supply_take_fall(&vdd->supply);
	bool taken_for_on = vdd->state == VDD_FOUND || vdd->state == VDD_OTHERS;

	/* Behind a switch of its own, the panel does not see what others do. */
	if (vdd->gpio.desc)
		return false;

	/* The core's clean-up of unused regulators tells no notifier. */
	if (fell_at == B17X_NEVER && taken_for_on && b17x_supply_is_on(&vdd->supply) <= 0)
		fell_at = ktime_get_boottime();
	if (fell_at == B17X_NEVER)
		return false;

	if (taken_for_on)
		vdd->state = VDD_RELEASED;
	b17x_assume(vdd->audit, VDD_OFF, fell_at);

	return true;
}

/* Returns an &enum b17x_outcome, or an error, after which b17x_vdd_off() is due. */
int b17x_vdd_on(struct b17x_vdd *vdd)
{
	enum b17x_vdd_state was;
	int outcome;

	if (vdd->state == VDD_OURS)
		return B17X_STAYED;
	if (fell_behind_our_back(vdd))
		return B17X_TOO_SOON;

	was = vdd->state;
	outcome = switch_on(vdd);
	if (outcome < 0)
		return outcome;

	/* Another consumer may have let go just before we took hold. */
	if (fell_behind_our_back(vdd)) {
		b17x_vdd_off(vdd);
		b17x_assume(vdd->audit, VDD_OFF, ktime_get_boottime());
		return B17X_TOO_SOON;
	}

	if (was == VDD_OTHERS)
		return B17X_STAYED;

	return was == VDD_STUCK ? B17X_UNSEEN : outcome;
}

/* Returns an &enum b17x_outcome, or an error. The next call tries again. */
int b17x_vdd_off(struct b17x_vdd *vdd)
{
	int gpio_err, outcome;
	bool fell;

	/* A regulator is switched off by its last consumer, so become that. */
	if (vdd->state == VDD_FOUND && !fell_behind_our_back(vdd))
		claim(vdd);
	if (vdd->state != VDD_OURS && vdd->state != VDD_STUCK)
		return B17X_STAYED;

	gpio_err = b17x_gpio_set(&vdd->gpio, false);
	outcome = b17x_supply_set(&vdd->supply, false);
	fell = b17x_supply_take_fall(&vdd->supply) != B17X_NEVER;

	if (gpio_err || outcome < 0) {
		vdd->state = VDD_STUCK;
		return gpio_err ?: outcome;
	}

	/* It may also never have risen, if it failed to. */
	if (!fell && !vdd->gpio.desc && b17x_supply_is_on(&vdd->supply) > 0) {
		vdd->state = VDD_OTHERS;
		return B17X_STAYED;
	}

	vdd->state = VDD_RELEASED;

	return vdd->gpio.desc ? B17X_MOVED : outcome;
}

void b17x_vdd_resume(struct b17x_vdd *vdd)
{
	b17x_gpio_resume(&vdd->gpio);

	/* A rail that is always on may still have been off while the system slept. */
	if (vdd->state == VDD_OTHERS)
		vdd->state = VDD_FOUND;
}
