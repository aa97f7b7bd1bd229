/* SPDX-License-Identifier: GPL-2.0-only */
/* What Linux 7.3 expects of sparse, and Debian 12's and 13's lack. */

#define __typeof_unqual__	__typeof__

/* MODULE_INFO() wants the length of a literal as a constant. */
#define __builtin_strlen(text)	(sizeof(text) - 1)
