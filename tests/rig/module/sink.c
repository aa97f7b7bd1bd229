// SPDX-License-Identifier: GPL-2.0-only
/*
 * The eDP panel's end of the AUX channel. It answers only once it has come up.
 */

#include <drm/display/drm_dp.h>

#include "rig.h"

/* Four lanes of 5.4 Gbit/s, which train at the first attempt. */
static u8 read_dpcd(u32 address)
{
	switch (address) {
	case DP_DPCD_REV:
		return DP_DPCD_REV_12;
	case DP_MAX_LINK_RATE:
		return DP_LINK_BW_5_4;
	case DP_MAX_LANE_COUNT:
		return DP_ENHANCED_FRAME_CAP | 4;
	case DP_LANE0_1_STATUS:
	case DP_LANE2_3_STATUS:
		return DP_CHANNEL_EQ_BITS << 4 | DP_CHANNEL_EQ_BITS;
	case DP_LANE_ALIGN_STATUS_UPDATED:
		return DP_INTERLANE_ALIGN_DONE;
	default:
		return 0;
	}
}

/* Returns 0, -ENXIO for an I2C transfer that is not acknowledged, or why no reply came. */
int rig_sink_transfer(struct rig_board *board, u8 request, u32 address, u8 *data, size_t size)
{
	bool native = request & DP_AUX_NATIVE_WRITE;
	bool read = request & DP_AUX_I2C_READ;
	size_t i;
	int ret;

	if (!rig_has_vdd(board))
		rig_stamp(board, "AUX 1");

	ret = rig_fault(board, native ? "aux_native" : read ? "aux_read" : "aux_write", -1);
	if (ret)
		return ret;

	if (!board->sink_ready || board->knobs[AUX_SILENT]) {
		rig_sleep_us(board->knobs[AUX_TIMEOUT_US]);
		return -ETIMEDOUT;
	}

	if (!native)
		return rig_eeprom_transfer(board, address, read, data, size) ? -ENXIO : 0;

	for (i = 0; read && i < size; i++)
		data[i] = read_dpcd(address + i);

	return 0;
}
