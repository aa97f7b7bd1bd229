/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef __AUO_B17X_LINK_H__
#define __AUO_B17X_LINK_H__

#include <linux/types.h>

/* What the eDP models take at most: four lanes of HBR2. */
#define B17X_MAX_LANES		4
#define B17X_MAX_LANE_KBPS	5400000

#define B17X_LEAST_BPC		6

/**
 * struct b17x_link - what lies between the host and the panel
 * @lanes: the eDP lanes, or 0 if there are none or nothing is known of them
 * @lane_kbps: the greatest bit rate of each
 * @max_clock_khz: the greatest pixel clock that the host can deliver
 */
struct b17x_link {
	u32 lanes;
	u32 lane_kbps;
	u32 max_clock_khz;
};

u32 b17x_link_max_clock_khz(const struct b17x_link *link, unsigned int bpc);
unsigned int b17x_link_depth(const struct b17x_link *link, u32 clock_khz, unsigned int bpc);

#endif
