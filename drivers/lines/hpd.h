/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef __AUO_B17X_HPD_H__
#define __AUO_B17X_HPD_H__

#include "../audit/audit.h"

struct drm_dp_aux;
struct gpio_desc;

/* How long HPD is waited for, well beyond the time that the datasheets promise. */
#define B17X_HPD_TIMEOUT_MS	500

/**
 * struct b17x_hpd - how the panel says that it is ready; the caller serialises its use
 * @timeline: where its edge goes
 * @aux: the AUX channel, or NULL
 * @gpio: "hpd-gpios", or NULL
 * @gpio_deferred: the node has "hpd-gpios", whose provider has not appeared
 * @unwired: "no-hpd"
 * @reliable_delay_ms: "hpd-reliable-delay-ms"
 */
struct b17x_hpd {
	struct b17x_timeline *timeline;
	struct drm_dp_aux *aux;
	struct gpio_desc *gpio;
	bool gpio_deferred;
	bool unwired;
	u32 reliable_delay_ms;
};

int b17x_hpd_init(struct b17x_hpd *hpd, struct b17x_timeline *timeline, struct drm_dp_aux *aux);
int b17x_hpd_wait(struct b17x_hpd *hpd);
bool b17x_hpd_is_lost(struct b17x_hpd *hpd);
void b17x_hpd_allow_aux(struct b17x_hpd *hpd, bool allow);

#endif
