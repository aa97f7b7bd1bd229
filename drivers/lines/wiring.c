// SPDX-License-Identifier: GPL-2.0-only
/*
 * The parts that a node names, put together as the sequencer's board.
 */

#include <linux/backlight.h>
#include <linux/device.h>
#include <linux/property.h>

#include "../audit/words.h"
#include "external.h"
#include "wiring.h"

static struct b17x_wiring *to_wiring(struct b17x_board *board)
{
	return container_of(board, struct b17x_wiring, board);
}

static ktime_t now(struct b17x_board *board)
{
	return ktime_get_boottime();
}

static void sleep_until(struct b17x_board *board, ktime_t time)
{
	b17x_sleep_until(time);
}

static void set_alarm(struct b17x_board *board, struct b17x_alarm *alarm, ktime_t time)
{
	b17x_alarm_set(alarm, time);
}

static int set_vdd(struct b17x_board *board, bool on)
{
	struct b17x_wiring *wiring = to_wiring(board);
	int outcome;

	if (on)
		return b17x_vdd_on(&wiring->vdd);

	b17x_sink_set_powered(&wiring->sink, false);
	outcome = b17x_vdd_off(&wiring->vdd);
	b17x_sink_set_powered(&wiring->sink, wiring->vdd.state == VDD_OTHERS);

	return outcome;
}

static int set_light(struct b17x_board *board, enum b17x_line line, unsigned int level)
{
	struct b17x_wiring *wiring = to_wiring(board);

	if (wiring->external && line == wiring->external_line)
		return b17x_external_set(wiring->external, board->audit.dev, level,
					 &wiring->external_is_failing);
	if (line == LINE_VLED)
		return b17x_supply_set(&wiring->vled, level);
	if (line == LINE_PWM)
		return b17x_pwm_set(&wiring->pwm, level);

	return b17x_gpio_set(&wiring->en, level);
}

static int set_options(struct b17x_board *board, bool powered)
{
	return b17x_options_set_powered(&to_wiring(board)->options, powered);
}

static int wait_for_panel(struct b17x_board *board, ktime_t deadline)
{
	b17x_sink_set_powered(&to_wiring(board)->sink, true);

	return b17x_hpd_wait(&to_wiring(board)->hpd, deadline);
}

static bool panel_is_lost(struct b17x_board *board, ktime_t deadline)
{
	return b17x_hpd_is_lost(&to_wiring(board)->hpd, deadline);
}

static bool panel_never_came(struct b17x_board *board, ktime_t deadline)
{
	return b17x_hpd_never_came(&to_wiring(board)->hpd, deadline);
}

static bool is_dark_without_pwm(struct b17x_wiring *wiring)
{
	return wiring->en.desc ? !b17x_gpio_is_on(&wiring->en) : !b17x_supply_is_on(&wiring->vled);
}

static void follow_system(struct b17x_board *board, enum b17x_system system)
{
	struct b17x_wiring *wiring = to_wiring(board);

	if (system == B17X_AWAKE) {
		b17x_gpio_resume(&wiring->en);
		b17x_pwm_resume(&wiring->pwm);
		b17x_options_for_each(&wiring->options, b17x_gpio_resume);
		b17x_vdd_resume(&wiring->vdd);
		return;
	}

	if (is_dark_without_pwm(wiring))
		b17x_pwm_stop(&wiring->pwm);

	if (system == B17X_ASLEEP) {
		b17x_gpio_suspend(&wiring->en);
		b17x_pwm_suspend(&wiring->pwm);
		b17x_options_for_each(&wiring->options, b17x_gpio_suspend);
		b17x_gpio_suspend(&wiring->vdd.gpio);
		b17x_sink_flush(&wiring->sink);
	}
}

static const struct b17x_board_ops b17x_wiring_ops = {
	.now = now,
	.sleep_until = sleep_until,
	.set_alarm = set_alarm,
	.set_vdd = set_vdd,
	.set_light = set_light,
	.set_options = set_options,
	.wait_for_panel = wait_for_panel,
	.panel_is_lost = panel_is_lost,
	.panel_never_came = panel_never_came,
	.follow_system = follow_system,
};

/* Returns the lines that are wired, a bit for each, or a negative error. */
static int get_light(struct b17x_wiring *wiring, struct device *dev,
		     const struct b17x_backlight_desc *desc)
{
	unsigned int wired = 0, on = 0;
	int ret;

	wiring->external = b17x_external_get(dev);
	ret = PTR_ERR_OR_ZERO(wiring->external) ?:
	      b17x_supply_get(&wiring->vled, dev, "backlight", &desc->supply) ?:
	      b17x_pwm_init(&wiring->pwm, dev, desc) ?:
	      b17x_gpio_get(&wiring->en, dev, "backlight-enable") ?:
	      b17x_supply_is_on(&wiring->vled);
	if (ret < 0)
		return ret;

	if (wiring->vled.regulator) {
		wired |= BIT(LINE_VLED);
		on |= ret ? BIT(LINE_VLED) : 0;
	}
	if (wiring->pwm.device) {
		wired |= BIT(LINE_PWM);
		on |= wiring->pwm.level > 0 ? BIT(LINE_PWM) : 0;
	}
	if (wiring->en.desc) {
		wired |= BIT(LINE_EN);
		on |= b17x_gpio_is_on(&wiring->en) ? BIT(LINE_EN) : 0;
	}
	if (wiring->external) {
		/* Unless the node names VLED, the device may switch it, and is given its waits. */
		wiring->external_line = wiring->vled.regulator ? LINE_PWM : LINE_VLED;
		wired |= BIT(wiring->external_line);
		on |= backlight_get_brightness(wiring->external) ? BIT(wiring->external_line) : 0;
	}

	wiring->board.found.lines = on;
	wiring->board.found.level = max(wiring->pwm.level, 0);

	return wired;
}

/* Takes every part and reads what firmware left, but moves no line. */
int b17x_wiring_init(struct b17x_wiring *wiring, struct device *dev,
		     const struct b17x_model *model, struct drm_dp_aux *aux)
{
	struct b17x_board *board = &wiring->board;
	struct b17x_found *found = &board->found;
	int wired, ret;

	wired = get_light(wiring, dev, model->backlight);
	if (wired < 0)
		return wired;

	board->ops = &b17x_wiring_ops;
	b17x_audit_init(&board->audit, dev, model, wired);
	if (wiring->pwm.device && device_property_read_bool(dev, "auo,ccfl-kickoff"))
		board->strike_ms = model->backlight->strike_ms;

	ret = b17x_vdd_init(&wiring->vdd, &board->audit) ?:
	      b17x_sink_init(&wiring->sink, dev, aux) ?:
	      b17x_hpd_init(&wiring->hpd, &board->audit, &wiring->sink) ?:
	      b17x_options_init(&wiring->options, dev, model);
	if (ret)
		return ret;

	found->vdd = wiring->vdd.state == VDD_FOUND;
	found->vdd_needs_us = found->vdd && wiring->vdd.gpio.desc;
	found->picture = found->vdd && found->lines == wired;

	/* Many PWM drivers cannot tell that they run, so it goes off in its turn. */
	if (found->lines && wiring->pwm.device)
		found->lines |= BIT(LINE_PWM);

	return 0;
}

/* Drives each line as it was found. All are taken even if one fails, to be switched off. */
int b17x_wiring_take_over(struct b17x_wiring *wiring)
{
	struct b17x_board *board = &wiring->board;
	unsigned long wired = board->audit.history.lines;
	unsigned int line;
	int err;

	err = b17x_vdd_take_over(&wiring->vdd, board->found.picture);
	b17x_sink_set_powered(&wiring->sink, board->found.vdd);

	for_each_set_bit(line, &wired, LINE_EN + 1) {
		bool on = board->found.lines & BIT(line);

		/* A running PWM is left at firmware's period and duty, until it is next set. */
		if (on && line == LINE_PWM)
			wiring->pwm.level = -1;
		else
			err = min(set_light(board, line, on), 0) ?: err;
	}

	if (!board->found.picture)
		return set_options(board, false) ?: err;

	b17x_options_adopt(&wiring->options);

	return err;
}

/* Once the sequencer has stopped. */
void b17x_wiring_release(struct b17x_wiring *wiring)
{
	b17x_sink_flush(&wiring->sink);
	b17x_sink_set_powered(&wiring->sink, true);
}

/* Whether a rule that the driver would keep needs a line that it cannot switch. */
bool b17x_wiring_leaves_to_board(struct b17x_wiring *wiring, const struct b17x_rule *rule)
{
	struct b17x_vdd *vdd = &wiring->vdd;
	bool vdd_is_tied = READ_ONCE(vdd->state) == VDD_OTHERS ||
			   (!vdd->supply.regulator && !vdd->gpio.desc);
	enum b17x_edge from, to;

	if (rule->keeper != BY_DRIVER && rule->keeper != BY_DRIVER_AND_HOST)
		return false;
	if (!b17x_rule_edges(rule, wiring->board.audit.history.lines, &from, &to))
		return true;

	return vdd_is_tied && (from == VDD_UP || to == VDD_OFF || to == VDD_ON);
}

/* Names in the log the limits that this wiring does not let the driver keep. */
void b17x_wiring_report(struct b17x_wiring *wiring)
{
	struct b17x_audit *audit = &wiring->board.audit;
	const struct b17x_sequence *sequence = audit->model->sequence;
	unsigned long of_vdd = 0, of_light = 0;
	struct b17x_symbols symbols;
	enum b17x_edge from, to;
	unsigned int i;

	for (i = 0; i < sequence->num_rules; i++) {
		if (!b17x_wiring_leaves_to_board(wiring, &sequence->rules[i]))
			continue;

		if (b17x_rule_edges(&sequence->rules[i], audit->history.lines, &from, &to))
			of_vdd |= BIT(i);
		else
			of_light |= BIT(i);
	}

	if (of_vdd)
		dev_info(audit->dev, "no power-supply or enable-gpios, so VDD's limits are the board's:%s\n",
			 b17x_format_symbols(&symbols, sequence, of_vdd));

	if (wiring->external)
		b17x_external_warn(audit->dev, audit->model);
	else if (of_light)
		dev_info(audit->dev, "the node lacks backlight lines, so these limits are the board's:%s\n",
			 b17x_format_symbols(&symbols, sequence, of_light));
}
