// SPDX-License-Identifier: GPL-2.0-only
/*
 * Waiting for an eDP panel to come up: by a GPIO, through the AUX channel, or
 * for as long as the datasheet lets it take.
 */

#include <linux/device.h>
#include <linux/gpio/consumer.h>
#include <linux/property.h>
#include <linux/timekeeping.h>

#include <drm/display/drm_dp_helper.h>

#include "compat.h"
#include "hpd.h"

/* Polled, because the GPIOs of bridge chips have no interrupts. */
#define POLL_US		200
/* A shorter pulse is a glitch. */
#define STEADY_US	1000
/* Outlasts a sink's interrupt pulse, and a host's HPD input waking up. */
#define RECHECK_MS	20

/*
 * A bridge may register the GPIO only after it has found the panel, so that
 * deferring for it would defer both for ever. It is asked for again when needed.
 */
static int get_gpio(struct b17x_hpd *hpd)
{
	struct device *dev = hpd->timeline->dev;
	struct gpio_desc *gpio = gpiod_get_optional(dev, "hpd", GPIOD_IN);

	if (gpio == ERR_PTR(-EPROBE_DEFER)) {
		hpd->gpio_deferred = true;
		return 0;
	}
	if (IS_ERR(gpio)) {
		dev_err(dev, "cannot get hpd-gpios: %pe\n", gpio);
		return PTR_ERR(gpio);
	}

	hpd->gpio = gpio;
	hpd->gpio_deferred = false;

	return 0;
}

static void put_gpio(void *data)
{
	struct b17x_hpd *hpd = data;

	if (hpd->gpio)
		gpiod_put(hpd->gpio);
}

int b17x_hpd_init(struct b17x_hpd *hpd, struct b17x_timeline *timeline, struct drm_dp_aux *aux)
{
	struct device *dev = timeline->dev;
	int ret;

	hpd->timeline = timeline;
	hpd->aux = aux;
	hpd->unwired = device_property_read_bool(dev, "no-hpd");
	device_property_read_u32(dev, "hpd-reliable-delay-ms", &hpd->reliable_delay_ms);

	/* Not devm_gpiod_get(): one taken late would be released while still in use. */
	ret = devm_add_action(dev, put_gpio, hpd);
	if (ret)
		return ret;

	return get_gpio(hpd);
}

static bool host_can_wait(struct b17x_hpd *hpd)
{
	return hpd->aux && hpd->aux->wait_hpd_asserted && !hpd->unwired;
}

/* Returns as soon as HPD is high. */
static int wait_for_high(struct b17x_hpd *hpd, ktime_t timeout)
{
	for (;;) {
		ktime_t now = ktime_get_boottime();
		s64 left_us = ktime_us_delta(timeout, now);
		int level;

		/* To the host, 0 means for ever. */
		if (!hpd->gpio)
			return hpd->aux->wait_hpd_asserted(hpd->aux, max_t(s64, left_us, 1));

		level = gpiod_get_value_cansleep(hpd->gpio);
		if (level)
			return min(level, 0);
		if (left_us < 0)
			return -ETIMEDOUT;

		b17x_sleep_until(ktime_add_us(now, POLL_US));
	}
}

/* The datasheets require AUX to work once HPD is high, so a glitch does not answer. */
static bool sink_answers(struct b17x_hpd *hpd)
{
	u8 revision;

	return !B17X_HAS_AUX_BUS || !hpd->aux ||
	       !drm_dp_dpcd_read_byte(hpd->aux, DP_DPCD_REV, &revision);
}

/*
 * Find when HPD rose for good. After @promised it is believed without a word
 * from the sink, since some hosts' AUX channels do not work this early.
 */
static int find_rise(struct b17x_hpd *hpd, ktime_t promised, ktime_t timeout, ktime_t *rise)
{
	ktime_t now;
	int ret;

	do {
		ret = wait_for_high(hpd, timeout);
		if (ret)
			return ret;

		*rise = ktime_get_boottime();
		now = *rise;
		do {
			b17x_sleep_until(ktime_add_us(now, STEADY_US));
			ret = wait_for_high(hpd, 0);
			if (!ret && (now > promised || sink_answers(hpd)))
				return 0;
			now = ktime_get_boottime();
		} while (!ret);
	} while (ret == -ETIMEDOUT && now < timeout);

	return ret;
}

/**
 * b17x_hpd_wait() - wait for a panel that has just been given VDD
 * @hpd: its HPD line
 *
 * Return: 0 once the panel is ready, which is at once if it has no such line;
 * -ETIMEDOUT if it stays silent; or the error of a failing part.
 */
int b17x_hpd_wait(struct b17x_hpd *hpd)
{
	struct b17x_timeline *timeline = hpd->timeline;
	u32 promised_us = b17x_max_us_before(timeline->model->sequence, HPD_HIGH);
	ktime_t vdd_up = b17x_deadline(timeline, HPD_HIGH);
	ktime_t promised = ktime_add_us(vdd_up, promised_us);
	ktime_t now = ktime_get_boottime();
	ktime_t reliable, rise;
	int ret;

	if (!promised_us)
		return 0;

	ret = hpd->gpio_deferred ? get_gpio(hpd) : 0;
	if (ret)
		return ret;

	if (!hpd->gpio && !host_can_wait(hpd)) {
		b17x_sleep_until(promised);
		return 0;
	}

	reliable = ktime_add_ms(vdd_up, hpd->reliable_delay_ms);
	b17x_sleep_until(min(reliable, promised));

	ret = find_rise(hpd, promised, ktime_add_ms(max(vdd_up, now), B17X_HPD_TIMEOUT_MS), &rise);
	if (ret == -ETIMEDOUT)
		b17x_record_overdue(timeline, HPD_HIGH);
	else if (ret)
		dev_err(timeline->dev, "cannot read HPD: %pe\n", ERR_PTR(ret));
	/* A line that was not looked at in time says nothing about the panel. */
	else if (reliable < promised)
		b17x_record_window(timeline, HPD_HIGH, rise, rise);

	return ret;
}

/* Whether a panel that was ready has dropped HPD since. */
bool b17x_hpd_is_lost(struct b17x_hpd *hpd)
{
	return (hpd->gpio || host_can_wait(hpd)) &&
	       wait_for_high(hpd, ktime_add_ms(ktime_get_boottime(), RECHECK_MS));
}
