/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef __AUO_B17X_FORMAT_H__
#define __AUO_B17X_FORMAT_H__

#include <linux/types.h>

#include "../datasheet/rules.h"

/**
 * struct b17x_ms - a time in milliseconds, as text
 * @text: enough for any 64-bit count of microseconds
 */
struct b17x_ms {
	char text[24];
};

/**
 * struct b17x_edge_words - an edge, as text
 * @name: its name in debugfs and in traces
 * @event: the words for it in a log message
 * @line: the line that it changes, or NULL
 * @level: the level that it leaves @line at
 */
struct b17x_edge_words {
	const char *name;
	const char *event;
	const char *line;
	bool level;
};

extern const struct b17x_edge_words b17x_edge_words[B17X_NUM_EDGES];

const char *b17x_format_ms(struct b17x_ms *ms, s64 us);

#endif
