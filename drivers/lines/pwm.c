// SPDX-License-Identifier: GPL-2.0-only
/*
 * The dimming PWM. What a disabled PWM puts out is undefined, so "off" is a
 * running PWM with a duty of 0.
 */

#include <linux/device.h>
#include <linux/math64.h>
#include <linux/property.h>

#include "pwm.h"
#include "supply.h"

static int choose_period(struct b17x_dimmer *dimmer, u64 asked_ns)
{
	const struct b17x_range *hz = &dimmer->desc->pwm_hz;

	if (!asked_ns)
		return dev_err_probe(dimmer->dev, -EINVAL, "pwms gives no period\n");

	dimmer->period_ns = b17x_permitted_period(dimmer->desc, asked_ns);
	if (dimmer->period_ns == asked_ns)
		return 0;

	if (!hz->max)
		return dev_err_probe(dimmer->dev, -EINVAL, "pwms gives a period of over 1 s\n");

	dev_warn(dimmer->dev, "PWM at %llu Hz is outside %u to %u Hz; using %u Hz\n",
		 div64_u64(NSEC_PER_SEC, asked_ns), hz->min, hz->max,
		 dimmer->period_ns > asked_ns ? hz->max : hz->min);

	return 0;
}

/* Sets @dimmer->level to what firmware left running, and moves no line. */
int b17x_dimmer_init(struct b17x_dimmer *dimmer, struct device *dev,
		     const struct b17x_backlight_desc *desc)
{
	struct pwm_device *pwm;
	struct pwm_state found;
	struct pwm_args args;

	dimmer->dev = dev;
	dimmer->desc = desc;
	dimmer->level = -1;

	if (!device_property_present(dev, "pwms"))
		return 0;

	pwm = devm_pwm_get(dev, NULL);
	if (IS_ERR(pwm))
		return dev_err_probe(dev, PTR_ERR(pwm), "cannot get pwms\n");

	dimmer->pwm = pwm;
	pwm_get_args(pwm, &args);
	pwm_get_state(pwm, &found);

	if (found.polarity != args.polarity)
		found.duty_cycle = found.period - found.duty_cycle;
	if (found.enabled)
		dimmer->level = b17x_level_for_duty(desc, found.period, found.duty_cycle);

	return choose_period(dimmer, args.period);
}

static int apply(struct b17x_dimmer *dimmer, unsigned int level, bool enabled)
{
	unsigned int tries = 0;
	struct pwm_state state;
	int ret;

	pwm_init_state(dimmer->pwm, &state);
	state.period = dimmer->period_ns;
	state.duty_cycle = b17x_duty_for_level(dimmer->desc, dimmer->period_ns, level);
	state.enabled = enabled;

	do {
		ret = pwm_apply_might_sleep(dimmer->pwm, &state);
	} while (b17x_try_again(ret, level, &tries));
	if (ret)
		dev_err(dimmer->dev, "cannot set pwms: %pe\n", ERR_PTR(ret));

	dimmer->level = ret || !enabled ? -1 : level;

	return ret;
}

int b17x_dimmer_set(struct b17x_dimmer *dimmer, int level)
{
	if (!dimmer->pwm || level == dimmer->level)
		return 0;

	return apply(dimmer, level, true);
}

/* Only for when another line keeps the light out. */
void b17x_dimmer_stop(struct b17x_dimmer *dimmer)
{
	if (dimmer->pwm)
		apply(dimmer, 0, false);
}
