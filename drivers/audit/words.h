/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef __AUO_B17X_WORDS_H__
#define __AUO_B17X_WORDS_H__

#include <linux/types.h>

#include "../datasheet/models.h"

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

/**
 * struct b17x_symbols - some of a sequence's symbols, as text
 * @text: each with a space before it; empty for none
 */
struct b17x_symbols {
	char text[B17X_MAX_RULES * sizeof(" T20")];
};

const char *b17x_format_symbols(struct b17x_symbols *symbols,
				const struct b17x_sequence *sequence, unsigned long rules);
const char *b17x_format_ms(struct b17x_ms *ms, s64 us);

#endif
