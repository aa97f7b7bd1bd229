/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef __AUO_B17X_RETRY_H__
#define __AUO_B17X_RETRY_H__

#include <linux/types.h>

#define B17X_TRIES	3

/* A failure to switch on can be backed out of. One to switch off cannot. */
static inline bool b17x_try_again(int ret, bool on, unsigned int *tries)
{
	return ret && !on && ++*tries < B17X_TRIES;
}

/* A part is named when it begins to fail, and not for each call until it works again. */
static inline bool b17x_begins_to_fail(int ret, bool *is_failing)
{
	bool was_failing = *is_failing;

	*is_failing = ret;

	return ret && !was_failing;
}

#endif
