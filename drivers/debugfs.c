// SPDX-License-Identifier: GPL-2.0-only
/*
 * panel-auo-b17x/<device>/: the audit, the panel's state and its self test.
 *
 * Not under the connector, because a dark screen often has none.
 */

#include <linux/debugfs.h>
#include <linux/device.h>
#include <linux/seq_file.h>

#include "audit/words.h"
#include "panel.h"

#define TIMING_ROW	"%-6s %-12s %-12s %7s %7s %12s %6s %s\n"

static struct dentry *root;

/* The period on the wire, which is firmware's until the brightness changes. */
static u32 pwm_period_ns(struct b17x_light *light)
{
	guard(mutex)(&light->lock);

	if (!light->dimmer.pwm)
		return 0;

	return pwm_is_enabled(light->dimmer.pwm) ? pwm_get_period(light->dimmer.pwm) :
						   light->dimmer.period_ns;
}

static void show_rule(struct seq_file *s, struct b17x_timeline *timeline, unsigned int index,
		      u32 period_ns)
{
	static const char * const keepers[] = {
		[BY_DRIVER] = "driver",
		[BY_DRIVER_AND_HOST] = "driver+host",
		[BY_HOST] = "host",
		[BY_BOARD] = "board",
		[BY_PANEL] = "panel",
	};
	const struct b17x_rule *rule = &timeline->model->sequence->rules[index];
	const struct b17x_tally *tally = &timeline->audit[index];
	const char *keeper = keepers[rule->keeper];
	struct b17x_ms least, most, last;
	enum b17x_edge from, to;
	char broken[24] = "-";

	if (!b17x_rule_edges(rule, timeline->history.lines, &from, &to)) {
		from = rule->from;
		to = rule->to;
		keeper = keepers[BY_BOARD];
	}

	if (tally->measured)
		snprintf(broken, sizeof(broken), "%lu", tally->violations);

	seq_printf(s, TIMING_ROW, rule->symbol,
		   b17x_edge_words[from].name, b17x_edge_words[to].name,
		   rule->min_pwm_periods && !period_ns ? "?" :
		   b17x_format_ms(&least, b17x_rule_min_us(rule, period_ns)),
		   rule->max_us ? b17x_format_ms(&most, rule->max_us) : "-",
		   tally->measured ? b17x_format_ms(&last, ktime_to_us(tally->last)) : "-",
		   broken, keeper);
}

static int timing_show(struct seq_file *s, void *unused)
{
	struct b17x_panel *panel = s->private;
	struct b17x_timeline *timeline = &panel->power.timeline;
	u32 period_ns = pwm_period_ns(&panel->power.light);
	unsigned int i;

	guard(mutex)(&timeline->lock);

	seq_printf(s, TIMING_ROW, "symbol", "from", "to", "min_ms", "max_ms", "last_ms",
		   "broken", "kept_by");
	for (i = 0; i < panel->model->sequence->num_rules; i++)
		show_rule(s, timeline, i, period_ns);

	return 0;
}
DEFINE_SHOW_ATTRIBUTE(timing);

static void show_edid(struct seq_file *s, struct b17x_edid *edid)
{
	static const char * const fits[] = {
		[B17X_OWN_PRODUCT] = "the named product",
		[B17X_OTHER_PRODUCT] = "another product",
		[B17X_WRONG_INTERFACE] = "wrong interface, ignored",
	};
	const struct b17x_identity *identity = &edid->identity;

	guard(mutex)(&edid->lock);

	if (identity->fit == B17X_NO_EDID)
		seq_printf(s, "edid: %s\n", edid->ddc ? "not read" : "no bus");
	else
		seq_printf(s, "edid: %s %04x \"%s\", %s\n", identity->vendor,
			   identity->product_code, identity->name, fits[identity->fit]);
}

static void show_light(struct seq_file *s, struct b17x_light *light)
{
	static const char * const names[] = {
		[LINE_VLED] = "vled",
		[LINE_PWM] = "pwm",
		[LINE_EN] = "en",
	};
	unsigned int line;

	guard(mutex)(&light->lock);

	for (line = 0; line < ARRAY_SIZE(names); line++)
		seq_printf(s, "%s: %s%s\n", names[line],
			   !(light->wired & BIT(line)) ? "not wired" :
			   light->on & BIT(line) ? "on" : "off",
			   light->external && line == light->external_line ?
			   " (backlight device)" : "");

	if (light->dimmer.pwm)
		seq_printf(s, "brightness: %u\nduty_ns: %llu of %llu\n", light->level,
			   pwm_get_duty_cycle(light->dimmer.pwm),
			   pwm_get_period(light->dimmer.pwm));
}

static void show_state(struct seq_file *s, struct b17x_power *power)
{
	static const char * const states[] = {
		[B17X_OFF] = "off",
		[B17X_HELD] = "held",
		[B17X_PREPARED] = "prepared",
		[B17X_ENABLED] = "enabled",
		[B17X_DISABLED] = "disabled",
	};

	guard(mutex)(&power->lock);

	seq_printf(s, "state: %s%s\n", states[power->state],
		   power->firmware_video ? " (by firmware)" : "");
}

static int status_show(struct seq_file *s, void *unused)
{
	struct b17x_panel *panel = s->private;

	seq_printf(s, "model: %s\n", panel->model->name);
	if (panel->node.label)
		seq_printf(s, "label: %s\n", panel->node.label);
	show_state(s, &panel->power);
	show_edid(s, &panel->edid);
	show_light(s, &panel->power.light);

	return 0;
}
DEFINE_SHOW_ATTRIBUTE(status);

static int self_test_get(void *pins, u64 *value)
{
	*value = b17x_pin_get(pins, PIN_SELF_TEST);

	return 0;
}

static int self_test_set(void *pins, u64 value)
{
	return value > 1 ? -EINVAL : b17x_pin_set(pins, PIN_SELF_TEST, value);
}
DEFINE_DEBUGFS_ATTRIBUTE(self_test_fops, self_test_get, self_test_set, "%llu\n");

void b17x_debugfs_add(struct b17x_panel *panel)
{
	struct b17x_pins *pins = &panel->power.pins;

	panel->debugfs = debugfs_create_dir(dev_name(panel->base.dev), root);
	debugfs_create_file("timing", 0444, panel->debugfs, panel, &timing_fops);
	debugfs_create_file("status", 0444, panel->debugfs, panel, &status_fops);
	if (pins->gpios[PIN_SELF_TEST].desc)
		debugfs_create_file_unsafe("self_test", 0600, panel->debugfs, pins,
					   &self_test_fops);
}

void b17x_debugfs_init(void)
{
	root = debugfs_create_dir("panel-auo-b17x", NULL);
}

void b17x_debugfs_exit(void)
{
	debugfs_remove_recursive(root);
}
