// SPDX-License-Identifier: GPL-2.0-only
/*
 * VDD, which may be switched by a regulator, a GPIO or both, be shared with
 * other consumers, or be always on. The off time counts from when it really
 * fell, and is not waited for if it never did.
 */

#include <linux/ktime.h>

#include "vdd.h"

int b17x_vdd_init(struct b17x_vdd *vdd, struct b17x_timeline *timeline)
{
	int ret;

	vdd->timeline = timeline;

	ret = b17x_supply_get(&vdd->supply, timeline->dev, "power", timeline->model->vdd) ?:
	      b17x_gpio_get(&vdd->gpio, timeline->dev, "enable") ?:
	      b17x_supply_is_on(&vdd->supply);
	if (ret < 0)
		return ret;

	vdd->found_on = ret && b17x_gpio_is_on(&vdd->gpio);

	return 0;
}

static int switch_on(struct b17x_vdd *vdd)
{
	vdd->held = true;

	return b17x_supply_set(&vdd->supply, true) ?: b17x_gpio_set(&vdd->gpio, true);
}

/**
 * b17x_vdd_take_over() - take VDD from firmware, without an edge
 * @vdd: the rail
 * @in_use: firmware is showing a picture
 *
 * An idle regulator is left alone: it may be on for someone else, and if it is
 * not, the regulator core switches it off. Nobody would do that for a GPIO.
 *
 * Return: 0, with @vdd->held set if VDD is now the caller's to switch off, or a
 * negative error.
 */
int b17x_vdd_take_over(struct b17x_vdd *vdd, bool in_use)
{
	if (!vdd->found_on) {
		int ret = b17x_gpio_set(&vdd->gpio, false);

		/* The regulator's own probe, or an unbind, may have cut it just now. */
		b17x_assume(vdd->timeline, VDD_OFF, ktime_get_boottime());
		return ret;
	}

	if (!in_use && !vdd->gpio.desc) {
		vdd->left_on = true;
		return 0;
	}

	b17x_assume(vdd->timeline, VDD_ON, ktime_get_boottime());
	vdd->rise_known = true;

	return switch_on(vdd);
}

static bool fell_behind_our_back(struct b17x_vdd *vdd)
{
	ktime_t fell_at = b17x_supply_take_fall(&vdd->supply);

	/* Behind a switch of its own, the panel does not see what others do. */
	if (vdd->gpio.desc)
		return false;

	/* The core's clean-up of unused regulators tells no notifier. */
	if (fell_at == B17X_NEVER && vdd->left_on && !vdd->held &&
	    b17x_supply_is_on(&vdd->supply) <= 0)
		fell_at = ktime_get_boottime();
	if (fell_at == B17X_NEVER)
		return false;

	vdd->left_on = false;
	b17x_assume(vdd->timeline, VDD_OFF, fell_at);

	return true;
}

int b17x_vdd_on(struct b17x_vdd *vdd)
{
	int ret;

	for (;;) {
		b17x_wait_until_allowed(vdd->timeline, VDD_ON);
		if (fell_behind_our_back(vdd))
			continue;

		/* Another consumer may still let go just before we take hold. */
		ret = switch_on(vdd);
		if (ret || !fell_behind_our_back(vdd))
			break;

		b17x_vdd_off(vdd);
	}

	if (ret) {
		b17x_vdd_off(vdd);
		/* The rail may have risen although the call failed. */
		b17x_assume(vdd->timeline, VDD_OFF, ktime_get_boottime());
		vdd->left_on = false;
		return ret;
	}

	if (!vdd->left_on)
		b17x_record(vdd->timeline, VDD_ON);
	else if (!vdd->rise_known)
		/* A regulator that only passes its parent on always reads as on. */
		b17x_assume(vdd->timeline, VDD_ON, ktime_get_boottime());

	vdd->rise_known = true;
	vdd->left_on = false;

	return 0;
}

/* What will not go off stays held, and the next call tries it again. */
void b17x_vdd_off(struct b17x_vdd *vdd)
{
	int gpio_err, supply_err;
	bool fell;

	if (!vdd->held)
		return;

	gpio_err = b17x_gpio_set(&vdd->gpio, false);
	supply_err = b17x_supply_set(&vdd->supply, false);
	fell = b17x_supply_take_fall(&vdd->supply) != B17X_NEVER || vdd->gpio.desc;
	vdd->held = gpio_err || supply_err;

	if (vdd->held)
		b17x_assume(vdd->timeline, VDD_OFF, ktime_get_boottime());
	else if (fell)
		b17x_record(vdd->timeline, VDD_OFF);
	else
		vdd->left_on = true;
}
