// SPDX-License-Identifier: GPL-2.0-only
/*
 * An AUX channel and its bus. The sink answers only once it has come up.
 */

#include <linux/of.h>

#include <drm/display/drm_dp_aux_bus.h>
#include <drm/display/drm_dp_helper.h>

#include "rig.h"

#define HPD_POLL_US	200

static ssize_t rig_aux_transfer(struct drm_dp_aux *aux, struct drm_dp_aux_msg *msg)
{
	struct rig_board *board = dev_get_drvdata(aux->dev);
	u8 request = msg->request & ~DP_AUX_I2C_MOT;
	bool native = request == DP_AUX_NATIVE_READ || request == DP_AUX_NATIVE_WRITE;
	bool read = request == DP_AUX_NATIVE_READ || request == DP_AUX_I2C_READ;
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

	msg->reply = DP_AUX_NATIVE_REPLY_ACK | DP_AUX_I2C_REPLY_ACK;
	if (!native) {
		if (rig_eeprom_transfer(board, msg->address, read, msg->buffer, msg->size))
			msg->reply = DP_AUX_I2C_REPLY_NACK;
	} else if (read) {
		memset(msg->buffer, 0, msg->size);
		if (msg->address == DP_DPCD_REV)
			*(u8 *)msg->buffer = DP_DPCD_REV_12;
	}

	return msg->size;
}

static int rig_aux_wait_hpd_asserted(struct drm_dp_aux *aux, unsigned long wait_us)
{
	struct rig_board *board = dev_get_drvdata(aux->dev);
	ktime_t timeout = ktime_add_us(ktime_get(), wait_us);
	int ret = rig_fault(board, "aux_wait_hpd", -1);

	if (board->knobs[HOST_SLEEPS_FOR_HPD])
		rig_sleep_us(wait_us);
	if (board->knobs[HOST_SLEEPS_FOR_HPD] || board->knobs[HOST_FORCES_HPD])
		return ret;

	while (!ret && !board->pins[PIN_HPD]) {
		if (wait_us && ktime_get() > timeout)
			return -ETIMEDOUT;
		rig_sleep_us(HPD_POLL_US);
	}

	return ret;
}

static int rig_aux_probe(struct platform_device *pdev)
{
	struct rig_board *board = rig_board_of(&pdev->dev);
	struct drm_dp_aux *aux;

	if (IS_ERR(board))
		return PTR_ERR(board);

	aux = devm_kzalloc(&pdev->dev, sizeof(*aux), GFP_KERNEL);
	if (!aux)
		return -ENOMEM;

	platform_set_drvdata(pdev, board);
	aux->name = dev_name(&pdev->dev);
	aux->dev = &pdev->dev;
	aux->transfer = rig_aux_transfer;
	if (of_property_read_bool(pdev->dev.of_node, "rig,sees-hpd"))
		aux->wait_hpd_asserted = rig_aux_wait_hpd_asserted;
	drm_dp_aux_init(aux);
	board->aux = aux;

	return devm_of_dp_aux_populate_bus(aux, NULL);
}

static const struct of_device_id rig_aux_match[] = { { .compatible = "rig,aux" }, { } };

struct platform_driver rig_aux_driver = {
	.driver = { .name = "rig-aux", .of_match_table = rig_aux_match },
	.probe = rig_aux_probe,
};
