// SPDX-License-Identifier: GPL-2.0-only
/*
 * Sleeps and alarms on the boot-time clock, which counts system sleep as a
 * panel does. Jiffies, msleep() and fsleep() would overshoot by tens of ms.
 */

#include <linux/delay.h>

#include "clock.h"

#define TIMER_SLACK_US	10

void b17x_sleep_until(ktime_t deadline)
{
	ktime_t now;

	while ((now = ktime_get_boottime()) < deadline) {
		unsigned long us = ktime_us_delta(deadline, now) + 1;

		usleep_range(us, us + TIMER_SLACK_US);
	}
}

static enum hrtimer_restart alarm_timer_fn(struct hrtimer *timer)
{
	struct b17x_alarm *alarm = container_of(timer, struct b17x_alarm, timer);

	queue_work(system_highpri_wq, &alarm->work);

	return HRTIMER_NORESTART;
}

void b17x_alarm_init(struct b17x_alarm *alarm, work_func_t ring)
{
	hrtimer_setup(&alarm->timer, alarm_timer_fn, CLOCK_BOOTTIME, HRTIMER_MODE_ABS);
	INIT_WORK(&alarm->work, ring);
}

/* KTIME_MAX is never. */
void b17x_alarm_set(struct b17x_alarm *alarm, ktime_t at)
{
	if (at == KTIME_MAX)
		hrtimer_cancel(&alarm->timer);
	else
		hrtimer_start(&alarm->timer, at, HRTIMER_MODE_ABS);
}

/* The work must no longer be able to set the alarm. */
void b17x_alarm_cancel_sync(struct b17x_alarm *alarm)
{
	hrtimer_cancel(&alarm->timer);
	cancel_work_sync(&alarm->work);
}
