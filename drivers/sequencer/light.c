// SPDX-License-Identifier: GPL-2.0-only
/*
 * The backlight's sequence: VLED, then PWM, then EN, and the reverse going off.
 *
 * Every request only changes what is wanted. settle() then moves one line at a
 * time towards it and looks again after each wait, so that requests may overlap.
 */

#include <linux/backlight.h>
#include <linux/device.h>
#include <linux/ktime.h>
#include <linux/property.h>

#include "light.h"

/* The last line to come on, and so the one that makes the light. */
static unsigned int gate(const struct b17x_light *light)
{
	return light->wired ? BIT(__fls(light->wired)) : 0;
}

static unsigned int wanted_lines(const struct b17x_light *light)
{
	if (!light->video || light->suspended)
		return 0;

	/* Brightness 0 closes the gate alone, which takes no wait either way. */
	return light->level ? light->wired : light->on & ~gate(light);
}

static unsigned int wanted_level(const struct b17x_light *light)
{
	bool striking = light->on != light->wired || ktime_get_boottime() < light->strike_end;

	return light->strike_ms && striking ? B17X_MAX_LEVEL : light->level;
}

static int set_external(struct b17x_light *light, bool on)
{
	unsigned int tries = 0;
	int ret;

	do {
		ret = on ? backlight_enable(light->external) : backlight_disable(light->external);
	} while (b17x_try_again(ret, on, &tries));
	if (ret)
		dev_err(light->timeline->dev, "cannot switch backlight %s: %pe\n",
			on ? "on" : "off", ERR_PTR(ret));

	return ret;
}

static int set_line(struct b17x_light *light, enum b17x_line line, bool on)
{
	if (light->external && line == light->external_line)
		return set_external(light, on);
	if (line == LINE_VLED)
		return b17x_supply_set(&light->supply, on);
	if (line == LINE_PWM)
		return b17x_dimmer_set(&light->dimmer, on ? wanted_level(light) : 0);

	return b17x_gpio_set(&light->enable, on);
}

static int make_edge(struct b17x_light *light, enum b17x_line line, bool on)
{
	int ret = set_line(light, line, on);

	/* After a failure in either direction the line may be on. */
	if (on || ret)
		light->on |= BIT(line);
	else
		light->on &= ~BIT(line);

	if (ret) {
		b17x_assume(light->timeline, b17x_line_edge(line, on), ktime_get_boottime());
		return ret;
	}

	b17x_record(light->timeline, b17x_line_edge(line, on));
	if (on && light->on == light->wired)
		light->strike_end = ktime_add_ms(ktime_get_boottime(), light->strike_ms);

	return 0;
}

static bool next_step(unsigned int is_on, unsigned int wanted, enum b17x_line *line, bool *on)
{
	unsigned int missing = wanted & ~is_on;
	unsigned int surplus = is_on & ~wanted;

	/* A line that is on out of turn must go off before an earlier one comes on. */
	if (missing)
		surplus |= is_on & ~(BIT(__ffs(missing)) - 1);
	if (!missing && !surplus)
		return false;

	*on = !surplus;
	*line = surplus ? __fls(surplus) : __ffs(missing);

	return true;
}

static void schedule_strike_end(struct b17x_light *light)
{
	s64 left_us = ktime_us_delta(light->strike_end, ktime_get_boottime());

	if (!light->strike_ms)
		return;

	/* A strike that ended a moment ago still leaves the duty to be lowered. */
	if (light->on == light->wired && light->dimmer.level != light->level)
		schedule_delayed_work(&light->work, usecs_to_jiffies(max_t(s64, left_us, 1)));
	else
		cancel_delayed_work(&light->work);
}

/* After a failure, every line that will go off goes off. */
static int settle(struct b17x_light *light)
{
	unsigned int stuck = 0;
	int err = 0;

	lockdep_assert_held(&light->lock);

	for (;;) {
		unsigned int wanted = err ? 0 : wanted_lines(light);
		enum b17x_line line;
		ktime_t deadline;
		bool on;
		int ret;

		if (light->level && (light->on & wanted & BIT(LINE_PWM))) {
			err = b17x_dimmer_set(&light->dimmer, wanted_level(light));
			if (err)
				continue;
		}

		if (!next_step(light->on & ~stuck, wanted, &line, &on))
			break;

		deadline = b17x_deadline(light->timeline, b17x_line_edge(line, on));
		if (ktime_get_boottime() < deadline) {
			mutex_unlock(&light->lock);
			b17x_sleep_until(deadline);
			mutex_lock(&light->lock);
			continue;
		}

		ret = make_edge(light, line, on);
		if (ret && !on)
			stuck |= BIT(line);
		err = err ?: ret;
	}

	/* With the gate stuck open, the light lasts until the other lines have settled. */
	if (stuck & gate(light))
		b17x_assume(light->timeline, b17x_line_edge(__fls(stuck), false),
			    ktime_add_us(ktime_get_boottime(),
					 light->timeline->model->sequence->ramp_us));

	schedule_strike_end(light);

	return err;
}

static int settle_for_host(struct b17x_light *light)
{
	int ret;

	light->host_waiting = true;
	ret = settle(light);
	light->host_waiting = false;

	return ret;
}

static void settle_work(struct work_struct *work)
{
	struct b17x_light *light = container_of(work, struct b17x_light, work.work);

	guard(mutex)(&light->lock);

	/* A light that a failure has put out stays out until it is asked for. */
	if (!light->video || light->on == light->wired)
		settle(light);
}

int b17x_light_set_video(struct b17x_light *light, bool video)
{
	guard(mutex)(&light->lock);

	light->video = video;

	return settle_for_host(light);
}

int b17x_light_set_level(struct b17x_light *light, unsigned int level)
{
	unsigned int old_level;
	int ret;

	guard(mutex)(&light->lock);

	old_level = light->level;
	light->level = level;

	/* Whoever runs the sequence, now or later, picks the level up. */
	if (!light->video || light->suspended || light->host_waiting)
		return 0;

	/* The core takes a failed unblank back, so the next enable must not light it. */
	ret = settle(light);
	if (ret && !old_level)
		light->level = 0;

	return ret;
}

static bool is_dark_without_pwm(struct b17x_light *light)
{
	if (light->enable.desc)
		return !(light->on & BIT(LINE_EN));

	return b17x_supply_is_on(&light->supply) == 0;
}

void b17x_light_suspend(struct b17x_light *light)
{
	guard(mutex)(&light->lock);

	if (light->suspended && !light->on)
		return;

	light->suspended = true;
	settle_for_host(light);

	/* Some PWM controllers refuse to suspend while a channel runs. */
	if (is_dark_without_pwm(light))
		b17x_dimmer_stop(&light->dimmer);
}

void b17x_light_resume(struct b17x_light *light)
{
	guard(mutex)(&light->lock);

	light->suspended = false;
	if (!b17x_dimmer_set(&light->dimmer, 0))
		settle_for_host(light);
}

static int get_lines(struct b17x_light *light, struct device *dev,
		     const struct b17x_backlight_desc *desc)
{
	int ret;

	ret = b17x_supply_get(&light->supply, dev, "backlight", &desc->supply) ?:
	      b17x_dimmer_init(&light->dimmer, dev, desc) ?:
	      b17x_gpio_get(&light->enable, dev, "backlight-enable");
	if (ret)
		return ret;

	light->external = devm_of_find_backlight(dev);
	if (IS_ERR(light->external))
		return dev_err_probe(dev, PTR_ERR(light->external), "cannot get backlight\n");
	if (!light->external && device_property_present(dev, "backlight"))
		return dev_err_probe(dev, -EINVAL, "backlight points at no node\n");

	/* Another device's lock nests inside ours, while our own device's is outside it. */
	if (light->external)
		lockdep_set_subclass(&light->lock, SINGLE_DEPTH_NESTING);

	/* Unless the node names VLED, the device may switch it, and is given VLED's waits. */
	light->external_line = light->supply.regulator ? LINE_PWM : LINE_VLED;

	return 0;
}

static void add_line(struct b17x_light *light, enum b17x_line line, bool is_on)
{
	light->wired |= BIT(line);
	if (is_on)
		light->on |= BIT(line);
}

/* Takes the lines and reads them into @light->on, but moves none. */
int b17x_light_init(struct b17x_light *light, struct device *dev,
		    const struct b17x_model *model, struct b17x_timeline *timeline)
{
	int ret;

	light->timeline = timeline;
	mutex_init(&light->lock);
	INIT_DELAYED_WORK(&light->work, settle_work);
	if (device_property_read_bool(dev, "auo,ccfl-kickoff"))
		light->strike_ms = model->backlight->strike_ms;

	ret = get_lines(light, dev, model->backlight) ?: b17x_supply_is_on(&light->supply);
	if (ret < 0)
		return ret;

	if (light->supply.regulator)
		add_line(light, LINE_VLED, ret);
	if (light->dimmer.pwm)
		add_line(light, LINE_PWM, light->dimmer.level > 0);
	if (light->enable.desc)
		add_line(light, LINE_EN, b17x_gpio_is_on(&light->enable));
	if (light->external)
		add_line(light, light->external_line, backlight_get_brightness(light->external));

	light->level = light->dimmer.level > 0 ? light->dimmer.level : B17X_MAX_LEVEL;

	return 0;
}

/**
 * b17x_light_take_over() - take the lines from firmware, without an edge
 * @light: the backlight
 * @video: firmware is showing a picture
 *
 * Without a picture, whatever is on is then put out in the background.
 *
 * Return: 0, or the error of a failing part.
 */
int b17x_light_take_over(struct b17x_light *light, bool video)
{
	unsigned int line;
	int err = 0;

	guard(mutex)(&light->lock);

	light->video = video;

	/* Many PWM drivers cannot tell that they run, so it goes off in its turn. */
	if (light->on && light->dimmer.pwm)
		light->on |= BIT(LINE_PWM);

	for (line = LINE_VLED; line <= LINE_EN; line++) {
		bool on = light->on & BIT(line);

		/* A running PWM is left at firmware's period and duty. */
		if ((light->wired & BIT(line)) && !(on && line == LINE_PWM))
			err = set_line(light, line, on) ?: err;
		if (!on)
			b17x_assume(light->timeline, b17x_line_edge(line, false),
				    ktime_get_boottime());
	}

	if (light->on && !video)
		schedule_delayed_work(&light->work, 0);

	return err;
}

/* After b17x_light_suspend(), for good: nothing touches the lines again. */
void b17x_light_release(struct b17x_light *light)
{
	cancel_delayed_work_sync(&light->work);

	guard(mutex)(&light->lock);

	light->on = 0;
}
