// SPDX-License-Identifier: GPL-2.0-only
/*
 * The words and numbers that the log, debugfs and the tracepoints share.
 */

#include <linux/kernel.h>
#include <linux/math64.h>

#include "words.h"

const struct b17x_edge_words b17x_edge_words[B17X_NUM_EDGES] = {
	[VDD_ON] = { "VDD_ON", "VDD went on", "VDD", true },
	[VDD_OFF] = { "VDD_OFF", "VDD went off", "VDD", false },
	[HPD_HIGH] = { "HPD_HIGH", "the wait for HPD ended", "HPD", true },
	[VIDEO_ON] = { "VIDEO_ON", "video started", "VIDEO", true },
	[VIDEO_OFF] = { "VIDEO_OFF", "video stopped", "VIDEO", false },
	[VLED_ON] = { "VLED_ON", "VLED went on", "VLED", true },
	[VLED_OFF] = { "VLED_OFF", "VLED went off", "VLED", false },
	[PWM_ON] = { "PWM_ON", "PWM started", "PWM", true },
	[PWM_OFF] = { "PWM_OFF", "PWM stopped", "PWM", false },
	[EN_ON] = { "EN_ON", "EN rose", "EN", true },
	[EN_OFF] = { "EN_OFF", "EN fell", "EN", false },
	[VDD_UP] = { "VDD_UP", "VDD was up" },
	[VDD_DOWN] = { "VDD_DOWN", "VDD was down" },
	[VLED_UP] = { "VLED_UP", "VLED was up" },
	[VLED_DOWN] = { "VLED_DOWN", "VLED was down" },
	[BLACK_VIDEO] = { "BLACK_VIDEO" },
	[TRAINING_ON] = { "TRAINING_ON" },
	[TRAINING_OFF] = { "TRAINING_OFF" },
	[PICTURE] = { "PICTURE" },
	[VLED_STEP] = { "VLED_STEP" },
};

/* @rules has a bit for each rule of @sequence that is to be named. */
const char *b17x_format_symbols(struct b17x_symbols *symbols,
				const struct b17x_sequence *sequence, unsigned long rules)
{
	unsigned int i, end = 0;

	symbols->text[0] = '\0';
	for_each_set_bit(i, &rules, sequence->num_rules)
		end += scnprintf(symbols->text + end, sizeof(symbols->text) - end, " %s",
				 sequence->rules[i].symbol);

	return symbols->text;
}

/* As a datasheet prints it: "500", "0.5", "50.001". */
const char *b17x_format_ms(struct b17x_ms *ms, s64 us)
{
	u32 fraction;
	u64 whole = div_u64_rem(abs(us), USEC_PER_MSEC, &fraction);
	int end = scnprintf(ms->text, sizeof(ms->text), "%s%llu.%03u",
			    us < 0 ? "-" : "", whole, fraction);

	while (ms->text[end - 1] == '0')
		end--;
	if (ms->text[end - 1] == '.')
		end--;
	ms->text[end] = '\0';

	return ms->text;
}
EXPORT_SYMBOL_IF_KUNIT(b17x_format_ms);
