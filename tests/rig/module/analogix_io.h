/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * Put in front of the kernel's Analogix sources, so that their register accesses
 * reach the model. RAM would not do: they read a status right after clearing it.
 */
#ifndef __RIG_ANALOGIX_IO_H__
#define __RIG_ANALOGIX_IO_H__

#include <linux/io.h>

u32 rig_analogix_read(const void __iomem *address);
void rig_analogix_write(u32 value, void __iomem *address);

#undef readl
#undef writel
#define readl	rig_analogix_read
#define writel	rig_analogix_write

#endif
