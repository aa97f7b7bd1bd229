// SPDX-License-Identifier: GPL-2.0-only
/*
 * Which pixel clocks a link can carry, and at what depth. Pure.
 */

#include <linux/bitops.h>
#include <linux/minmax.h>

#include "link.h"

u32 b17x_link_max_clock_khz(const struct b17x_link *link, unsigned int bpc)
{
	u32 payload_kbps;

	if (!link->lanes)
		return link->max_clock_khz;

	/* DisplayPort trains one, two or four lanes, and sends ten bits for eight. */
	payload_kbps = BIT(__fls(link->lanes)) * link->lane_kbps * 8 / 10;

	return min(link->max_clock_khz, payload_kbps / (3 * bpc));
}
EXPORT_SYMBOL_IF_KUNIT(b17x_link_max_clock_khz);

/* The most bits a colour, up to @bpc, at which the link carries this clock; or 0. */
unsigned int b17x_link_depth(const struct b17x_link *link, u32 clock_khz, unsigned int bpc)
{
	for (; bpc >= B17X_LEAST_BPC; bpc -= 2)
		if (clock_khz <= b17x_link_max_clock_khz(link, bpc))
			return bpc;

	return 0;
}
EXPORT_SYMBOL_IF_KUNIT(b17x_link_depth);
