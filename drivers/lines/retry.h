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

#endif
