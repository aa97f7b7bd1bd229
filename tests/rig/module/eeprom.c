// SPDX-License-Identifier: GPL-2.0-only
/*
 * The panel's EDID memory, and an I2C adapter with nothing else on it.
 */

#include <linux/i2c.h>
#include <linux/of.h>

#include "rig.h"

#define EDID_ADDRESS	0x50

/* Reading past the end of the EDID that the node gives is not acknowledged. */
int rig_eeprom_transfer(struct rig_board *board, u16 address, bool read, u8 *data, size_t size)
{
	if (address != EDID_ADDRESS || !board->edid || board->knobs[EDID_SILENT] ||
	    !board->pins[PIN_VEDID] || (board->knobs[EDID_NEEDS_VDD] && !rig_has_vdd(board)))
		return -ENXIO;

	if (!size)
		return 0;

	if (!read) {
		board->edid_offset = data[0];
		return 0;
	}

	if (board->edid_offset + size > board->edid_size)
		return -EREMOTEIO;

	memcpy(data, board->edid + board->edid_offset, size);
	board->edid_offset += size;

	return 0;
}

static int rig_i2c_transfer(struct i2c_adapter *adapter, struct i2c_msg *messages, int count)
{
	struct rig_board *board = i2c_get_adapdata(adapter);
	int i, ret = 0;

	for (i = 0; i < count && !ret; i++) {
		bool read = messages[i].flags & I2C_M_RD;

		ret = rig_fault(board, read ? "i2c_read" : "i2c_write", -1) ?:
		      rig_eeprom_transfer(board, messages[i].addr, read, messages[i].buf,
					  messages[i].len);
	}

	return ret ?: count;
}

static u32 rig_i2c_functionality(struct i2c_adapter *adapter)
{
	return I2C_FUNC_I2C;
}

static const struct i2c_algorithm rig_i2c_algorithm = {
	.master_xfer = rig_i2c_transfer,
	.functionality = rig_i2c_functionality,
};

static int rig_i2c_probe(struct platform_device *pdev)
{
	struct rig_board *board = rig_board_of(&pdev->dev);
	struct i2c_adapter *adapter;

	if (IS_ERR(board))
		return PTR_ERR(board);

	adapter = devm_kzalloc(&pdev->dev, sizeof(*adapter), GFP_KERNEL);
	if (!adapter)
		return -ENOMEM;

	strscpy(adapter->name, dev_name(&pdev->dev), sizeof(adapter->name));
	adapter->algo = &rig_i2c_algorithm;
	adapter->dev.parent = &pdev->dev;
	adapter->dev.of_node = pdev->dev.of_node;
	i2c_set_adapdata(adapter, board);

	return devm_i2c_add_adapter(&pdev->dev, adapter);
}

static const struct of_device_id rig_i2c_match[] = { { .compatible = "rig,i2c" }, { } };

struct platform_driver rig_i2c_driver = {
	.driver = { .name = "rig-i2c", .of_match_table = rig_i2c_match },
	.probe = rig_i2c_probe,
};
