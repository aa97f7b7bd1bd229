// SPDX-License-Identifier: GPL-2.0-only
/*
 * The connector's pins, the panel's HPD, and faults to order. Every edge is
 * stamped into the kernel log, which is all that the judge reads.
 */

#include <linux/debugfs.h>
#include <linux/delay.h>
#include <linux/module.h>
#include <linux/of.h>
#include <linux/of_platform.h>
#include <linux/reboot.h>

#include "rig.h"

static bool late_parts_ready;
module_param(late_parts_ready, bool, 0644);
MODULE_PARM_DESC(late_parts_ready, "Let the nodes marked rig,late probe");

static const char * const pin_names[RIG_NUM_PINS] = {
	"VDD_SUPPLY", "VDD_SWITCH", "VLED", "EN", "VIDEO", "HPD", "VEDID", "SELF_TEST", "OVERDRIVE",
};

static const char * const knob_names[RIG_NUM_KNOBS] = {
	[HPD_DELAY_US] = "hpd_delay_us",
	[GLITCH_AT_US] = "glitch_at_us",
	[GLITCH_US] = "glitch_us",
	[VIDEO_DELAY_US] = "video_delay_us",
	[VIDEO_LINGER_US] = "video_linger_us",
	[GPIO_LATENCY_US] = "gpio_latency_us",
	[EDID_SILENT] = "edid_silent",
	[EDID_NEEDS_VDD] = "edid_needs_vdd",
	[AUX_SILENT] = "aux_silent",
	[AUX_TIMEOUT_US] = "aux_timeout_us",
	[HOST_SLEEPS_FOR_HPD] = "host_sleeps_for_hpd",
	[HOST_FORCES_HPD] = "host_forces_hpd",
	[PWM_IDLES_HIGH] = "pwm_idles_high",
	[PWM_UNREADABLE] = "pwm_unreadable",
	[VDD_MV] = "vdd_mv",
	[VLED_MV] = "vled_mv",
	[FAIL_NTH] = "fail_nth",
	[FAIL_TIMES] = "fail_times",
};

/* Every part is a child of its board. */
struct rig_board *rig_board_of(struct device *dev)
{
	if (of_property_read_bool(dev->of_node, "rig,late") && !late_parts_ready)
		return ERR_PTR(-EPROBE_DEFER);

	return dev_get_drvdata(dev->parent);
}

void rig_stamp(struct rig_board *board, const char *format, ...)
{
	struct va_format text = { .fmt = format };
	va_list args;

	va_start(args, format);
	text.va = &args;
	pr_info("stamp %lld %s %pV\n", ktime_get_boottime(), dev_name(board->dev), &text);
	va_end(args);
}

void rig_sleep_us(u32 us)
{
	if (us)
		usleep_range(us, us + 1);
}

bool rig_has_vdd(struct rig_board *board)
{
	return board->pins[PIN_VDD_SUPPLY] && board->pins[PIN_VDD_SWITCH];
}

static void change_pin(struct rig_board *board, enum rig_pin pin, bool level)
{
	if (board->pins[pin] == level)
		return;

	board->pins[pin] = level;
	rig_stamp(board, "%s %d", pin_names[pin], level);
}

/* Brings HPD up to date, and arms the timer for its next change. */
static void update_hpd(struct rig_board *board)
{
	u64 glitch_start = board->knobs[GLITCH_AT_US];
	u64 glitch_end = glitch_start + board->knobs[GLITCH_US];
	u64 ready_at = board->knobs[HPD_DELAY_US];
	u64 since = ktime_us_delta(ktime_get_boottime(), board->vdd_rose);
	bool vdd = rig_has_vdd(board);
	u64 next;

	if (!board->has_hpd)
		return;

	board->sink_ready = vdd && since >= ready_at;
	change_pin(board, PIN_HPD,
		   board->sink_ready || (vdd && since >= glitch_start && since < glitch_end));

	next = since < glitch_start ? glitch_start : since < glitch_end ? glitch_end : ready_at;
	if (vdd && !board->sink_ready && next != U32_MAX)
		hrtimer_start(&board->hpd_timer, ktime_add_us(board->vdd_rose, next),
			      HRTIMER_MODE_ABS);
}

static enum hrtimer_restart hpd_timer_fn(struct hrtimer *timer)
{
	struct rig_board *board = container_of(timer, struct rig_board, hpd_timer);

	guard(spinlock_irqsave)(&board->lock);

	update_hpd(board);

	return HRTIMER_NORESTART;
}

void rig_set_pin(struct rig_board *board, enum rig_pin pin, bool level)
{
	bool had_vdd;

	guard(spinlock_irqsave)(&board->lock);

	had_vdd = rig_has_vdd(board);
	change_pin(board, pin, level);
	if (rig_has_vdd(board) == had_vdd)
		return;

	board->vdd_rose = ktime_get_boottime();
	rig_stamp(board, "VDD %d", !had_vdd);
	update_hpd(board);
}

void rig_set_video(struct rig_board *board, bool on)
{
	if (board->pins[PIN_VIDEO] == on)
		return;

	if (on)
		rig_sleep_us(board->knobs[VIDEO_DELAY_US]);
	rig_set_pin(board, PIN_VIDEO, on);
	if (!on)
		rig_sleep_us(board->knobs[VIDEO_LINGER_US]);
}

/* As a link that cannot be trained, the rig's own hosts send a dead panel nothing. */
void rig_train_and_start_video(struct rig_board *board)
{
	if (board->has_hpd ? board->sink_ready : rig_has_vdd(board))
		rig_set_video(board, true);
}

/* Whether this call is to fail. A run of equal calls, such as a poll, counts as one. */
int rig_fault(struct rig_board *board, const char *call, int pin)
{
	char name[sizeof(board->last_call)];

	snprintf(name, sizeof(name), "%s:%s", call, pin < 0 ? "-" : pin_names[pin]);

	guard(spinlock_irqsave)(&board->lock);

	if (board->knobs[FAIL_NTH]) {
		board->failing_call[0] = '\0';
		if (strcmp(name, board->last_call) && !--board->knobs[FAIL_NTH])
			strscpy(board->failing_call, name, sizeof(name));
	}
	strscpy(board->last_call, name, sizeof(name));

	if (!board->knobs[FAIL_TIMES] || strcmp(name, board->failing_call))
		return 0;

	board->knobs[FAIL_TIMES]--;
	rig_stamp(board, "FAULT 1 %s", name);

	return -EIO;
}

/* The state that firmware left, and the pins that are tied high. */
static void start(struct rig_board *board)
{
	struct device_node *node = board->dev->of_node;
	u32 high = 0, pwm[2];
	unsigned int pin;

	of_property_read_u32(node, "rig,high-pins", &high);
	for (pin = 0; pin < RIG_NUM_PINS; pin++)
		change_pin(board, pin, high & BIT(pin));

	if (rig_has_vdd(board)) {
		board->vdd_rose = -10 * NSEC_PER_SEC;
		rig_stamp(board, "VDD 1");
		update_hpd(board);
	}

	if (!of_property_read_u32_array(node, "rig,running-pwm", pwm, 2))
		board->pwm = (struct pwm_state){
			.period = pwm[0], .duty_cycle = pwm[1], .enabled = true,
		};
	rig_stamp_pwm(board);
	rig_stamp(board, "START 1");
}

static int stamp_reset(struct sys_off_data *data)
{
	rig_stamp(data->cb_data, "RESET 1");

	return NOTIFY_DONE;
}

static int rig_board_probe(struct platform_device *pdev)
{
	static int priority = SYS_OFF_PRIO_LOW;
	struct device *dev = &pdev->dev;
	struct rig_board *board;
	unsigned int knob;

	board = devm_kzalloc(dev, sizeof(*board), GFP_KERNEL);
	if (!board)
		return -ENOMEM;

	board->dev = dev;
	board->has_hpd = of_property_read_bool(dev->of_node, "rig,has-hpd");
	board->edid = of_get_property(dev->of_node, "rig,edid", &board->edid_size);
	spin_lock_init(&board->lock);
#ifdef RIG_HAS_HRTIMER_SETUP
	hrtimer_setup(&board->hpd_timer, hpd_timer_fn, CLOCK_BOOTTIME, HRTIMER_MODE_ABS);
#else
	hrtimer_init(&board->hpd_timer, CLOCK_BOOTTIME, HRTIMER_MODE_ABS);
	board->hpd_timer.function = hpd_timer_fn;
#endif

	board->debugfs = debugfs_create_dir(dev_name(dev), rig_debugfs);
	for (knob = 0; knob < RIG_NUM_KNOBS; knob++) {
		of_property_read_u32(dev->of_node, knob_names[knob], &board->knobs[knob]);
		debugfs_create_u32(knob_names[knob], 0600, board->debugfs, &board->knobs[knob]);
	}
	rig_script_host_add(board);

	start(board);
	platform_set_drvdata(pdev, board);

	/* So low that whatever precedes a reset has happened. Boards may not share one. */
	priority--;

	return devm_register_sys_off_handler(dev, SYS_OFF_MODE_RESTART_PREPARE, priority,
					     stamp_reset, board) ?:
	       devm_register_sys_off_handler(dev, SYS_OFF_MODE_POWER_OFF_PREPARE, priority,
					     stamp_reset, board) ?:
	       devm_of_platform_populate(dev);
}

static const struct of_device_id rig_board_match[] = { { .compatible = "rig,board" }, { } };
MODULE_DEVICE_TABLE(of, rig_board_match);

struct platform_driver rig_board_driver = {
	.driver = {
		.name = "rig-board",
		.of_match_table = rig_board_match,
		.suppress_bind_attrs = true,
	},
	.probe = rig_board_probe,
};
