// SPDX-License-Identifier: GPL-2.0-only
/*
 * The panel's sequence, step by step as the host asks for it.
 *
 * Video starts between prepare() returning and enable() being called, and stops
 * between disable() returning and unprepare() being called. Each minimum is kept
 * from the safe end of that window.
 */

#include <linux/device.h>
#include <linux/ktime.h>
#include <linux/module.h>
#include <linux/reboot.h>

#include <drm/drm_edid.h>

#include "sequencer.h"

/* From an EDID read to the mode set that usually follows it. No limit applies. */
#define IDLE_HOLD_MS		4000
/* A generous time for reading an EDID, retries included. */
#define EDID_READ_MS		250
/* A dead panel holds the host up for no longer than this. */
#define GIVE_UP_MS		2900
/* The rest of the limit is for the timer and the work to be late in. */
#define MAX_HOLD_PERCENT	90

static unsigned int edp_hold_ms = 450;
module_param(edp_hold_ms, uint, 0644);
MODULE_PARM_DESC(edp_hold_ms, "How long an eDP panel keeps VDD after video (50 to 450, default 450)");

static bool host_has_panel(const struct b17x_power *power)
{
	return power->state >= B17X_PREPARED;
}

static void power_down(struct b17x_power *power)
{
	lockdep_assert_held(&power->lock);

	hrtimer_cancel(&power->hold_timer);

	if (power->vdd.held) {
		b17x_wait_until_allowed(&power->timeline, VDD_OFF);
		b17x_pins_set_powered(&power->pins, false);
		b17x_hpd_allow_aux(&power->hpd, false);
		b17x_vdd_off(&power->vdd);
		b17x_hpd_allow_aux(&power->hpd, power->vdd.left_on);
	}

	power->state = B17X_OFF;
	power->ready = false;
	power->vdd_limit = KTIME_MAX;

	/* Firmware does not know when VDD fell. */
	if (power->rebooting)
		b17x_wait_until_allowed(&power->timeline, VDD_ON);
}

static int wait_until_ready(struct b17x_power *power)
{
	int ret;

	b17x_hpd_allow_aux(&power->hpd, true);

	ret = b17x_hpd_wait(&power->hpd);
	if (!ret)
		b17x_wait_until_allowed(&power->timeline, VIDEO_ON);

	return ret;
}

/* One attempt. Leaves the panel held and ready for video and AUX, or off. */
static int power_up(struct b17x_power *power)
{
	int ret;

	lockdep_assert_held(&power->lock);

	if (power->ready && b17x_hpd_is_lost(&power->hpd)) {
		dev_warn(power->timeline.dev, "HPD fell while VDD was on; cycling the power\n");
		power_down(power);
	}
	if (power->ready)
		return 0;

	if (power->state == B17X_OFF) {
		ret = b17x_vdd_on(&power->vdd);
		if (ret)
			return ret;
		power->state = B17X_HELD;
	}

	ret = wait_until_ready(power) ?: b17x_pins_set_powered(&power->pins, true);
	if (ret) {
		power_down(power);
		return ret;
	}

	power->ready = true;

	return 0;
}

static void hold_until(struct b17x_power *power, ktime_t end)
{
	if (power->suspended) {
		power_down(power);
		return;
	}

	power->state = B17X_HELD;
	power->hold_end = end;
	hrtimer_start(&power->hold_timer, end, HRTIMER_MODE_ABS);
}

static void hold_after_video(struct b17x_power *power, ktime_t video_stopped)
{
	u32 max_us = b17x_max_us_before(power->timeline.model->sequence, VDD_OFF);
	u64 hold_us = min_t(u64, (u64)READ_ONCE(edp_hold_ms) * USEC_PER_MSEC,
			    max_us / 100 * MAX_HOLD_PERCENT);
	ktime_t allowed = b17x_deadline(&power->timeline, VDD_OFF);
	ktime_t wanted = ktime_add_us(video_stopped, hold_us);

	power->vdd_limit = ktime_add_us(video_stopped, max_us);
	hold_until(power, max(allowed, wanted));
}

static enum hrtimer_restart hold_timer_fn(struct hrtimer *timer)
{
	struct b17x_power *power = container_of(timer, struct b17x_power, hold_timer);

	queue_work(system_highpri_wq, &power->hold_work);

	return HRTIMER_NORESTART;
}

static void hold_work_fn(struct work_struct *work)
{
	struct b17x_power *power = container_of(work, struct b17x_power, hold_work);

	guard(mutex)(&power->lock);

	/* A prepare() may have won the race, and even have led to a new hold. */
	if (power->state == B17X_HELD && ktime_get_boottime() >= power->hold_end)
		power_down(power);
}

static void put_light_out(struct b17x_power *power)
{
	b17x_light_set_video(&power->light, false);
	b17x_wait_until_allowed(&power->timeline, VIDEO_OFF);
	power->state = B17X_DISABLED;
	power->video_window = B17X_NEVER;
}

/* Returns the earliest time at which the edge can have happened. */
static ktime_t record_video(struct b17x_power *power, enum b17x_edge edge)
{
	ktime_t now = ktime_get_boottime();
	ktime_t earliest = power->video_window == B17X_NEVER ? now : power->video_window;

	b17x_record_window(&power->timeline, edge, earliest, now);
	power->video_window = B17X_NEVER;

	return earliest;
}

static void end_video(struct b17x_power *power)
{
	ktime_t video_stopped;

	if (power->state != B17X_DISABLED)
		put_light_out(power);

	video_stopped = record_video(power, VIDEO_OFF);
	power->firmware_video = false;

	if (power->timeline.model->sequence->video_may_restart)
		hold_after_video(power, video_stopped);
	else
		power_down(power);
}

/* What looked lit at probe may have had VDD for only a moment, or be dead. */
static void check_adopted_panel(struct b17x_power *power)
{
	if (!power->firmware_video || !wait_until_ready(power))
		return;

	end_video(power);
	power_down(power);
}

static bool can_retry_by(struct b17x_power *power, ktime_t give_up)
{
	ktime_t allowed = b17x_deadline(&power->timeline, VDD_ON);
	ktime_t now = ktime_get_boottime();

	return ktime_add_ms(max(allowed, now), B17X_HPD_TIMEOUT_MS) < give_up;
}

int b17x_power_prepare(struct b17x_power *power)
{
	ktime_t give_up = ktime_add_ms(ktime_get_boottime(), GIVE_UP_MS);
	unsigned int attempts = 0;
	int ret;

	guard(mutex)(&power->lock);

	if (power->closed)
		return -ESHUTDOWN;

	check_adopted_panel(power);
	power->firmware_video = false;
	if (host_has_panel(power))
		return 0;

	/* Firmware, or a part that failed, may have left a line on. */
	b17x_light_set_video(&power->light, false);

	do {
		ret = power_up(power);
		attempts++;
	} while (ret == -ETIMEDOUT && can_retry_by(power, give_up));

	if (ret == -ETIMEDOUT)
		dev_err(power->timeline.dev, "no HPD from the panel in %u attempts; giving up\n",
			attempts);
	if (ret)
		return ret;

	hrtimer_cancel(&power->hold_timer);
	power->state = B17X_PREPARED;
	power->video_window = ktime_get_boottime();

	return 0;
}

int b17x_power_enable(struct b17x_power *power)
{
	int ret;

	guard(mutex)(&power->lock);

	/* The core calls enable() even when prepare() has failed. */
	if (!host_has_panel(power)) {
		dev_err(power->timeline.dev, "the panel has no power, so the light stays out\n");
		return -EIO;
	}

	if (power->state != B17X_ENABLED)
		record_video(power, VIDEO_ON);
	power->state = B17X_ENABLED;

	/* After a failure here the core skips disable(), so its wait is due now. */
	ret = b17x_light_set_video(&power->light, true);
	if (ret)
		put_light_out(power);

	return ret;
}

void b17x_power_disable(struct b17x_power *power)
{
	guard(mutex)(&power->lock);

	/* A second call does not move the time from which video may have stopped. */
	if (!host_has_panel(power) ||
	    (power->state == B17X_DISABLED && power->video_window != B17X_NEVER))
		return;

	put_light_out(power);
	power->video_window = ktime_get_boottime();
}

void b17x_power_unprepare(struct b17x_power *power)
{
	guard(mutex)(&power->lock);

	if (power->state == B17X_ENABLED && !power->firmware_video)
		dev_warn_ratelimited(power->timeline.dev,
				     "unprepared before disable: video may have stopped under the light\n");

	if (host_has_panel(power))
		end_video(power);
}

/* For a panel that may be powered for AUX alone. Returns NULL if there is no EDID. */
const struct drm_edid *b17x_power_read_edid(struct b17x_power *power,
					    struct drm_connector *connector,
					    struct i2c_adapter *ddc)
{
	const struct drm_edid *edid;

	guard(mutex)(&power->lock);

	if (power->closed)
		return NULL;

	check_adopted_panel(power);
	if (host_has_panel(power))
		return drm_edid_read_ddc(connector, ddc);

	/* The read must not keep VDD on past the limit that follows video. */
	if (ktime_add_ms(ktime_get_boottime(), EDID_READ_MS) > power->vdd_limit)
		power_down(power);

	if (power_up(power))
		return NULL;

	edid = drm_edid_read_ddc(connector, ddc);

	if (power->vdd_limit == KTIME_MAX)
		hold_until(power, ktime_add_ms(ktime_get_boottime(), IDLE_HOLD_MS));

	return edid;
}

/*
 * The host may be stopped before or after the panel. If after, its video still
 * runs, so VDD stays on until its unprepare(), which then starts no hold.
 */
static void quiesce(struct b17x_power *power)
{
	power->suspended = true;
	b17x_light_suspend(&power->light);

	if (!host_has_panel(power))
		power_down(power);
}

void b17x_power_suspend(struct b17x_power *power)
{
	guard(mutex)(&power->lock);

	quiesce(power);

	/* Nobody will bring firmware's video back. */
	if (power->firmware_video)
		end_video(power);
}

void b17x_power_resume(struct b17x_power *power)
{
	guard(mutex)(&power->lock);

	power->suspended = false;
	b17x_light_resume(&power->light);
}

static void quiesce_for_good(struct b17x_power *power, bool rebooting)
{
	power->closed = true;
	power->rebooting = rebooting;
	quiesce(power);
}

void b17x_power_shutdown(struct b17x_power *power)
{
	guard(mutex)(&power->lock);

	quiesce_for_good(power, true);
}

/* The last chance, for when the host never lets go of the panel. */
static void force_off(struct b17x_power *power, bool rebooting)
{
	guard(mutex)(&power->lock);

	quiesce_for_good(power, rebooting);

	if (host_has_panel(power))
		end_video(power);
}

static int force_off_before_reset(struct sys_off_data *data)
{
	force_off(data->cb_data, true);

	return NOTIFY_DONE;
}

static void release(void *data)
{
	struct b17x_power *power = data;

	force_off(power, false);
	b17x_hpd_allow_aux(&power->hpd, true);
	cancel_work_sync(&power->hold_work);
	b17x_light_release(&power->light);
}

/* Takes every resource, and moves no line. */
int b17x_power_init(struct b17x_power *power, struct device *dev,
		    const struct b17x_model *model, struct drm_dp_aux *aux)
{
	int ret;

	mutex_init(&power->lock);
	hrtimer_setup(&power->hold_timer, hold_timer_fn, CLOCK_BOOTTIME, HRTIMER_MODE_ABS);
	INIT_WORK(&power->hold_work, hold_work_fn);
	power->video_window = B17X_NEVER;
	power->vdd_limit = KTIME_MAX;

	ret = b17x_light_init(&power->light, dev, model, &power->timeline);
	if (ret)
		return ret;

	b17x_timeline_init(&power->timeline, dev, model, power->light.wired);

	return b17x_vdd_init(&power->vdd, &power->timeline) ?:
	       b17x_hpd_init(&power->hpd, &power->timeline, aux) ?:
	       b17x_pins_init(&power->pins, dev);
}

static int register_sys_off(struct b17x_power *power, enum sys_off_mode mode)
{
	/* The only priority that two panels may share. */
	return devm_register_sys_off_handler(power->timeline.dev, mode, SYS_OFF_PRIO_DEFAULT,
					     force_off_before_reset, power);
}

static int register_last_chances(struct b17x_power *power)
{
	/* release() must not run on a failure here: the lines are not ours yet. */
	return register_sys_off(power, SYS_OFF_MODE_RESTART_PREPARE) ?:
	       register_sys_off(power, SYS_OFF_MODE_POWER_OFF_PREPARE) ?:
	       devm_add_action(power->timeline.dev, release, power);
}

/* Takes the lines as firmware left them, and does not wait for the panel. */
int b17x_power_take_over(struct b17x_power *power)
{
	bool lit = power->vdd.found_on && power->light.on == power->light.wired;
	int ret, err;

	ret = register_last_chances(power);
	if (ret)
		return ret;

	guard(mutex)(&power->lock);

	/* Each part is taken even if another fails, so that release() can switch it off. */
	err = b17x_vdd_take_over(&power->vdd, lit);
	err = b17x_light_take_over(&power->light, lit) ?: err;

	if (lit) {
		b17x_pins_adopt(&power->pins);
		power->state = B17X_ENABLED;
		power->ready = true;
		power->firmware_video = true;
		return err;
	}

	b17x_hpd_allow_aux(&power->hpd, power->vdd.found_on);
	if (power->vdd.held)
		hold_until(power, ktime_add_ms(ktime_get_boottime(), IDLE_HOLD_MS));

	return b17x_pins_set_powered(&power->pins, false) ?: err;
}
