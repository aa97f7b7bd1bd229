// SPDX-License-Identifier: GPL-2.0-only
/*
 * Waiting for an eDP panel to come up: by a GPIO, through the AUX channel, or
 * for as long as the datasheet lets it take.
 */

#include <linux/device.h>
#include <linux/gpio/consumer.h>
#include <linux/ktime.h>
#include <linux/property.h>

#include <drm/display/drm_dp_helper.h>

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

static bool can_be_seen(struct b17x_hpd *hpd)
{
	return hpd->gpio || (hpd->aux && hpd->aux->wait_hpd_asserted && !hpd->unwired);
}

static int poll_gpio(struct b17x_hpd *hpd, ktime_t timeout, u32 steady_us, ktime_t *rise)
{
	*rise = KTIME_MAX;

	for (;;) {
		int level = gpiod_get_value_cansleep(hpd->gpio);
		ktime_t now = ktime_get_boottime();

		if (level < 0)
			return level;
		if (!level && now >= timeout)
			return -ETIMEDOUT;

		*rise = level ? min(*rise, now) : KTIME_MAX;
		if (level && ktime_us_delta(now, *rise) >= steady_us)
			return 0;

		b17x_sleep_until(ktime_add_us(now, POLL_US));
	}
}

/* A host debounces HPD itself, so @steady_us is for a GPIO alone. */
static int wait_for_high(struct b17x_hpd *hpd, ktime_t timeout, u32 steady_us, ktime_t *rise)
{
	s64 left_us = ktime_us_delta(timeout, ktime_get_boottime());
	int ret;

	if (hpd->gpio) {
		ret = poll_gpio(hpd, timeout, steady_us, rise);
	} else {
		/* To the host, 0 means for ever. */
		ret = hpd->aux->wait_hpd_asserted(hpd->aux, max_t(s64, left_us, 1));
		*rise = ktime_get_boottime();
	}

	/* Some hosts cannot see HPD: they sleep the time out, or not at all, and say yes. */
	*rise = min(*rise, timeout);

	return ret;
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
	int ret;

	for (;;) {
		ret = wait_for_high(hpd, promised, STEADY_US, rise);
		if (ret == -ETIMEDOUT)
			return wait_for_high(hpd, timeout, STEADY_US, rise);
		if (ret || ktime_get_boottime() >= promised || sink_answers(hpd))
			return ret;

		b17x_sleep_until(ktime_add_us(ktime_get_boottime(), POLL_US));
	}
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

	if (!can_be_seen(hpd)) {
		b17x_sleep_until(promised);
		return 0;
	}

	reliable = ktime_add_ms(vdd_up, hpd->reliable_delay_ms);
	b17x_sleep_until(min(reliable, promised));

	ret = find_rise(hpd, max(promised, now),
			ktime_add_ms(max(vdd_up, now), B17X_HPD_TIMEOUT_MS), &rise);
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
	ktime_t now = ktime_get_boottime();
	ktime_t rise;

	/* A glance comes first, for the hosts that sleep through whatever time they get. */
	if (!can_be_seen(hpd) || !wait_for_high(hpd, now, 0, &rise) ||
	    !wait_for_high(hpd, ktime_add_ms(now, RECHECK_MS), 0, &rise))
		return false;

	/* A host that powers its HPD input up for each look may need longer still. */
	return hpd->gpio || !sink_answers(hpd);
}

/* Lets the DP core refuse transfers to a panel without VDD, instead of timing out. */
void b17x_hpd_allow_aux(struct b17x_hpd *hpd, bool allow)
{
	if (B17X_HAS_AUX_BUS && hpd->aux)
		drm_dp_dpcd_set_powered(hpd->aux, allow);
}
