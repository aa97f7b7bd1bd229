/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef __RIG_MODEL_ANALOGIX_H__
#define __RIG_MODEL_ANALOGIX_H__

#include <linux/list.h>
#include <linux/sizes.h>

#include "rig.h"

struct rig_analogix_model {
	struct list_head node;
	struct rig_board *board;
	/* Where the core believes its registers to be. */
	void __iomem *base;
	bool sees_hpd;
	u32 regs[SZ_4K / sizeof(u32)];
};

void rig_analogix_model_add(struct rig_analogix_model *model);

#endif
