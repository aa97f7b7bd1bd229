/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef __AUO_B17X_RULES_H__
#define __AUO_B17X_RULES_H__

#include <linux/bitops.h>
#include <linux/ktime.h>
#include <linux/types.h>

/* Earlier than any deadline, however much is added to it. */
#define B17X_NEVER	KTIME_MIN

enum b17x_edge {
	/* What the driver makes or sees */
	VDD_ON,
	VDD_OFF,
	HPD_HIGH,
	VIDEO_ON,
	VIDEO_OFF,
	VLED_ON,
	VLED_OFF,
	PWM_ON,
	PWM_OFF,
	EN_ON,
	EN_OFF,
	/* A rail has settled: its switch, plus the longest ramp */
	VDD_UP,
	VDD_DOWN,
	VLED_UP,
	VLED_DOWN,
	/* Out of the driver's sight, and here to complete the tables */
	BLACK_VIDEO,
	TRAINING_ON,
	TRAINING_OFF,
	PICTURE,
	VLED_STEP,
	B17X_NUM_EDGES
} __packed;

/* The backlight's lines, in the order in which they come on. */
enum b17x_line {
	LINE_VLED,
	LINE_PWM,
	LINE_EN,
};

/* Of these lines the last to come on, and so the one that makes the light. */
static inline unsigned int b17x_gate(unsigned int lines)
{
	return lines ? BIT(__fls(lines)) : 0;
}

enum b17x_keeper {
	BY_DRIVER,
	BY_DRIVER_AND_HOST,
	BY_HOST,
	BY_BOARD,
	BY_PANEL,
} __packed;

/**
 * struct b17x_rule - one row of a datasheet's power sequence table
 * @symbol: the datasheet's name for the interval
 * @from: the edge that starts it
 * @to: the edge that ends it
 * @keeper: who is responsible for it
 * @min_pwm_periods: its least length in periods of the dimming PWM, beside @min_us
 * @min_us: its least length
 * @max_us: its greatest length, or 0 if it has none
 */
struct b17x_rule {
	char symbol[4];
	enum b17x_edge from;
	enum b17x_edge to;
	enum b17x_keeper keeper;
	u8 min_pwm_periods;
	u32 min_us;
	u32 max_us;
};

/**
 * struct b17x_sequence - a datasheet's power sequence
 * @rules: every T symbol, in the datasheet's order
 * @num_rules: the length of @rules
 * @ramp_us: the longest time that a rail may take to rise or fall
 * @hold_us: how long VDD stays on after video, which leaves part of the limit
 *	for a timer to be late in
 * @video_may_restart: the panel shows black by itself while it has no video,
 *	so video may stop and start again without a power cycle
 */
struct b17x_sequence {
	const struct b17x_rule *rules;
	unsigned int num_rules;
	u32 ramp_us;
	u32 hold_us;
	bool video_may_restart;
};

/**
 * struct b17x_stamp - the window in which an edge happened
 * @earliest: not before this; %B17X_NEVER if the edge was assumed, not seen
 * @latest: not after this; %B17X_NEVER if it has not happened
 */
struct b17x_stamp {
	ktime_t earliest;
	ktime_t latest;
};

/**
 * struct b17x_history - all that the rules are applied to
 * @sequence: the rules
 * @lines: the backlight lines that the driver controls, a bit for each
 * @last: when each edge last happened
 */
struct b17x_history {
	const struct b17x_sequence *sequence;
	unsigned int lines;
	struct b17x_stamp last[B17X_NUM_EDGES];
};

enum b17x_verdict {
	B17X_KEPT,
	B17X_TOO_SHORT,
	B17X_TOO_LONG,
};

/**
 * struct b17x_interval - a rule, measured once
 * @from: the edge that started it on this board
 * @to: the edge that ended it on this board
 * @start: when it started
 * @length: the worst case that the two edges' windows allow
 * @verdict: how @length compares with the limits
 */
struct b17x_interval {
	enum b17x_edge from;
	enum b17x_edge to;
	ktime_t start;
	ktime_t length;
	enum b17x_verdict verdict;
};

enum b17x_edge b17x_line_edge(enum b17x_line line, bool on);

bool b17x_rule_edges(const struct b17x_rule *rule, unsigned int lines,
		     enum b17x_edge *from, enum b17x_edge *to);
u32 b17x_rule_min_us(const struct b17x_rule *rule, u32 pwm_period_ns);
u32 b17x_max_us_before(const struct b17x_sequence *sequence, enum b17x_edge edge);

void b17x_history_init(struct b17x_history *history,
		       const struct b17x_sequence *sequence, unsigned int lines);
unsigned int b17x_lines_off_before_video(const struct b17x_history *history);
ktime_t b17x_allowed_at(const struct b17x_history *history, enum b17x_edge edge);
bool b17x_judge(const struct b17x_history *history, const struct b17x_rule *rule,
		enum b17x_edge edge, struct b17x_stamp end, struct b17x_interval *interval);

#endif
