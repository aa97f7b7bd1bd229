/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef __AUO_B17X_TIMELINE_H__
#define __AUO_B17X_TIMELINE_H__

#include <linux/mutex.h>

#include "../datasheet/models.h"

struct device;

/**
 * struct b17x_tally - the audit of one rule
 * @last: its last measured length
 * @measured: how often it has been measured
 * @violations: how often it has been broken
 */
struct b17x_tally {
	ktime_t last;
	unsigned long measured;
	unsigned long violations;
};

/**
 * struct b17x_timeline - one panel's edges on the boot-time clock
 * @dev: the panel
 * @model: its model
 * @lock: guards @history and @audit; the innermost lock, never held for a wait
 * @history: when each edge last happened
 * @audit: a tally for each of the model's rules
 */
struct b17x_timeline {
	struct device *dev;
	const struct b17x_model *model;
	struct mutex lock; /* see above */
	struct b17x_history history;
	struct b17x_tally audit[B17X_MAX_RULES];
};

void b17x_timeline_init(struct b17x_timeline *timeline, struct device *dev,
			const struct b17x_model *model, unsigned int lines);

void b17x_sleep_until(ktime_t deadline);
ktime_t b17x_deadline(struct b17x_timeline *timeline, enum b17x_edge edge);
void b17x_wait_until_allowed(struct b17x_timeline *timeline, enum b17x_edge edge);

void b17x_record(struct b17x_timeline *timeline, enum b17x_edge edge);
void b17x_record_window(struct b17x_timeline *timeline, enum b17x_edge edge,
			ktime_t earliest, ktime_t latest);
void b17x_record_overdue(struct b17x_timeline *timeline, enum b17x_edge edge);
void b17x_assume(struct b17x_timeline *timeline, enum b17x_edge edge, ktime_t latest);

#endif
