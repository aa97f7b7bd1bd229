// SPDX-License-Identifier: GPL-2.0-only
/*
 * The registers of the Analogix eDP controller, as Rockchip has it.
 */

#include <linux/rculist.h>

#include "analogix_dp_reg.h"
#include "analogix_io.h"
#include "model_analogix.h"

#define REG(model, name)	((model)->regs[ANALOGIX_DP_##name / sizeof(u32)])
#define AUX_MAX_LENGTH		16
#define MBPS_PER_RATE_CODE	270

/* Models are only ever added, one at a time, and with their board they last for ever. */
static LIST_HEAD(models);

void rig_analogix_model_add(struct rig_analogix_model *model)
{
	list_add_rcu(&model->node, &models);
}

static struct rig_analogix_model *model_at(const void __iomem *address)
{
	struct rig_analogix_model *model;

	list_for_each_entry_lockless(model, &models, node)
		if (address >= model->base && address < model->base + sizeof(model->regs))
			return model;

	panic("an Analogix register outside every model");
}

static bool hpd_is_high(struct rig_analogix_model *model)
{
	if (REG(model, SYS_CTL_3) & HPD_CTRL)
		return REG(model, SYS_CTL_3) & F_HPD;

	return model->sees_hpd && model->board->pins[PIN_HPD];
}

u32 rig_analogix_read(const void __iomem *address)
{
	struct rig_analogix_model *model = model_at(address);
	unsigned int offset = address - model->base;
	u32 value = model->regs[offset / sizeof(u32)];

	switch (offset) {
	case ANALOGIX_DP_DEBUG_CTL:
		return value | PLL_LOCK;
	case ANALOGIX_DP_SYS_CTL_1:
		return value | DET_STA;
	case ANALOGIX_DP_SYS_CTL_3:
		return (value & ~HPD_STATUS) | STRM_VALID | (hpd_is_high(model) ? HPD_STATUS : 0);
	default:
		return value;
	}
}

static void run_aux_request(struct rig_analogix_model *model, bool address_only)
{
	u32 command = REG(model, AUX_CH_CTL_1);
	u32 address = REG(model, AUX_ADDR_19_16) << 16 | REG(model, AUX_ADDR_15_8) << 8 |
		      REG(model, AUX_ADDR_7_0);
	size_t i, size = address_only ? 0 : (command >> 4) % AUX_MAX_LENGTH + 1;
	u32 *buffer = &REG(model, BUF_DATA_0);
	u8 data[AUX_MAX_LENGTH];
	int ret;

	for (i = 0; i < size; i++)
		data[i] = buffer[i];
	ret = rig_sink_transfer(model->board, command & AUX_TX_COMM_MASK, address, data, size);
	for (i = 0; i < size; i++)
		buffer[i] = data[i];

	/* No error, a NACK, or a time-out. Linux 6.1 has no names for these. */
	REG(model, AUX_CH_STA) = !ret ? 0 : ret == -ENXIO ? 1 : 2;
	REG(model, INT_STA) |= RPLY_RECEIV | (ret ? AUX_ERR : 0);
}

static void set_video(struct rig_analogix_model *model, bool on)
{
	if (on && !model->board->pins[PIN_VIDEO])
		rig_stamp(model->board, "STREAM 1 lanes=%u mbps=%u bpc=%u",
			  REG(model, LANE_COUNT_SET), REG(model, LINK_BW_SET) * MBPS_PER_RATE_CODE,
			  6 + 2 * ((REG(model, VIDEO_CTL_2) & IN_BPC_MASK) >> IN_BPC_SHIFT));
	rig_set_pin(model->board, PIN_VIDEO, on);
}

void rig_analogix_write(u32 value, void __iomem *address)
{
	struct rig_analogix_model *model = model_at(address);
	unsigned int offset = address - model->base;

	switch (offset) {
	case ANALOGIX_DP_INT_STA:
		value = REG(model, INT_STA) & ~value;
		break;
	case ANALOGIX_DP_AUX_CH_CTL_2:
		if (value & AUX_EN)
			run_aux_request(model, value & ADDR_ONLY);
		value &= ~AUX_EN;
		break;
	case ANALOGIX_DP_VIDEO_CTL_1:
		set_video(model, value & VIDEO_EN);
		break;
	case ANALOGIX_DP_PD:
		if (value & CH0_PD)
			set_video(model, false);
		break;
	}

	model->regs[offset / sizeof(u32)] = value;
}
