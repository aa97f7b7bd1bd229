// SPDX-License-Identifier: GPL-2.0-only
/*
 * The sequencing core on a real clock: waits for edges, records them and
 * audits the intervals that they end.
 */

#include <linux/delay.h>
#include <linux/device.h>
#include <linux/ktime.h>

#include "words.h"
#include "audit.h"

#define CREATE_TRACE_POINTS
#include "trace.h"

#define TIMER_SLACK_US	10

void b17x_timeline_init(struct b17x_timeline *timeline, struct device *dev,
			const struct b17x_model *model, unsigned int lines)
{
	timeline->dev = dev;
	timeline->model = model;
	mutex_init(&timeline->lock);
	b17x_history_init(&timeline->history, model->sequence, lines);
}

/* Not msleep() or fsleep(): they overshoot waits of this length by tens of ms. */
void b17x_sleep_until(ktime_t deadline)
{
	ktime_t now;

	while ((now = ktime_get_boottime()) < deadline) {
		unsigned long us = ktime_us_delta(deadline, now) + 1;

		usleep_range(us, us + TIMER_SLACK_US);
	}
}

ktime_t b17x_deadline(struct b17x_timeline *timeline, enum b17x_edge edge)
{
	guard(mutex)(&timeline->lock);

	return b17x_allowed_at(&timeline->history, edge);
}

void b17x_wait_until_allowed(struct b17x_timeline *timeline, enum b17x_edge edge)
{
	b17x_sleep_until(b17x_deadline(timeline, edge));
}

static void log_violation(struct device *dev, const struct b17x_rule *rule,
			  const struct b17x_interval *interval)
{
	bool too_long = interval->verdict == B17X_TOO_LONG;
	struct b17x_ms length, limit;

	dev_warn(dev, "%s broken: %s %s ms after %s, at %s %s allowed\n", rule->symbol,
		 b17x_edge_words[interval->to].event,
		 b17x_format_ms(&length, ktime_to_us(interval->length)),
		 b17x_edge_words[interval->from].event, too_long ? "most" : "least",
		 b17x_format_ms(&limit, too_long ? rule->max_us : rule->min_us));
}

static void audit(struct b17x_timeline *timeline, enum b17x_edge edge, struct b17x_stamp stamp)
{
	const struct b17x_sequence *sequence = timeline->model->sequence;
	unsigned int i;

	lockdep_assert_held(&timeline->lock);

	for (i = 0; i < sequence->num_rules; i++) {
		const struct b17x_rule *rule = &sequence->rules[i];
		struct b17x_tally *tally = &timeline->audit[i];
		struct b17x_interval interval;

		if (!b17x_judge(&timeline->history, rule, edge, stamp, &interval))
			continue;

		tally->last = interval.length;
		tally->measured++;

		if (interval.verdict == B17X_KEPT) {
			trace_auo_b17x_interval(timeline->dev, rule, &interval);
			continue;
		}

		trace_auo_b17x_violation(timeline->dev, rule, &interval);
		if (!tally->violations++)
			log_violation(timeline->dev, rule, &interval);
	}
}

/* Record an edge that someone else made, at some time between the two given. */
void b17x_record_window(struct b17x_timeline *timeline, enum b17x_edge edge,
			ktime_t earliest, ktime_t latest)
{
	struct b17x_stamp stamp = { earliest, latest };

	guard(mutex)(&timeline->lock);

	trace_auo_b17x_edge(timeline->dev, timeline->model, &b17x_edge_words[edge], &stamp);
	audit(timeline, edge, stamp);
	timeline->history.last[edge] = stamp;
}

/* Record an edge after the call that made it, so that a slow part's delay is over. */
void b17x_record(struct b17x_timeline *timeline, enum b17x_edge edge)
{
	ktime_t now = ktime_get_boottime();

	b17x_record_window(timeline, edge, now, now);
}

/* Audit an edge that has been waited for in vain. */
void b17x_record_overdue(struct b17x_timeline *timeline, enum b17x_edge edge)
{
	ktime_t now = ktime_get_boottime();

	guard(mutex)(&timeline->lock);

	audit(timeline, edge, (struct b17x_stamp){ now, now });
}

/* Make waits count from an edge that was not seen. Nothing is measured from it. */
void b17x_assume(struct b17x_timeline *timeline, enum b17x_edge edge, ktime_t latest)
{
	guard(mutex)(&timeline->lock);

	timeline->history.last[edge] = (struct b17x_stamp){ B17X_NEVER, latest };
}
