# SPDX-License-Identifier: GPL-2.0-only
"""A description of a virtual board, and the device tree nodes that make it."""

from dataclasses import dataclass, field
from typing import Optional

from .datasheets import Model, find_model
from .judge import LIGHT_LINES

# The module's enum rig_pin.
PINS = ("VDD_SUPPLY", "VDD_SWITCH", "VLED", "EN", "VIDEO", "HPD", "VEDID", "SELF_TEST",
        "OVERDRIVE")
ALL_LINES = frozenset(LIGHT_LINES)
NEVER = 2**32 - 1
# RAM that the guest kernel is not given, for the registers of mainline's hosts.
REGISTERS = 0x6000_0000
LIT = frozenset({"VDD_SUPPLY", "VDD_SWITCH", "VLED", "PWM", "EN", "VIDEO"})


@dataclass
class Board:
    """In device tree text given to a board, $ stands for its number."""

    panel: str
    # "ldb" (mainline's arcpgu and fsl-ldb), "rig" or "script"; by default LVDS gets the first.
    host: str = ""
    # The backlight lines that are switched. The others are tied on.
    lines: frozenset[str] = ALL_LINES
    # Those of them that belong to a pwm-backlight device.
    external: frozenset[str] = frozenset()
    # "supply", "gpio", "both", "always-on", "shared" or "pass-through"
    vdd: str = "supply"
    # "gpio", "aux", "bridge", "no-hpd" or "unseen"
    hpd: str = "gpio"
    aux_bus: bool = True
    ddc: bool = True
    # None for the datasheet's
    edid: Optional[bytes] = None
    edid_supply: bool = False
    option_pins: bool = False
    # The rig's regulators can fail and change voltage; regulator-fixed is the default.
    rig_regulators: bool = False
    pwm_period_ns: int = 1_000_000
    # What firmware left on, and its PWM's period and duty.
    firmware: frozenset[str] = frozenset()
    firmware_pwm: tuple[int, int] = (1_000_000, 400_000)
    # The panel property whose provider waits for late_parts_ready.
    late: str = ""
    knobs: dict[str, int] = field(default_factory=dict)
    # More device tree text, such as "&panel$ { rotation = <90>; };"
    extra: str = ""
    number: int = 0

    def __post_init__(self) -> None:
        self.host = self.host or ("rig" if self.is_edp else "ldb")

    @property
    def model(self) -> Model:
        return find_model(self.panel)

    @property
    def is_edp(self) -> bool:
        return self.model.family.is_edp

    @property
    def on_aux_bus(self) -> bool:
        return self.is_edp and self.aux_bus

    @property
    def name(self) -> str:
        return f"board{self.number}"

    @property
    def device(self) -> str:
        return f"aux-{self.name}:aux" if self.on_aux_bus else f"panel{self.number}"

    @property
    def bus_dir(self) -> str:
        return "/sys/bus/dp-aux" if self.on_aux_bus else "/sys/bus/platform"

    @property
    def device_dir(self) -> str:
        return f"{self.bus_dir}/devices/{self.device}"

    @property
    def driver_dir(self) -> str:
        return f"{self.bus_dir}/drivers/panel-auo-b17x"

    @property
    def debugfs_dir(self) -> str:
        return f"/sys/kernel/debug/panel-auo-b17x/{self.device}"

    @property
    def backlight_dir(self) -> str:
        device = f"{self.name}:backlight" if self.external else self.device
        return f"/sys/class/backlight/{device}"

    @property
    def registers(self) -> int:
        return REGISTERS + self.number * 0x2000

    @property
    def host_device(self) -> str:
        return f"{self.registers:x}.pgu" if self.host == "ldb" else f"{self.name}:host"

    @property
    def host_dir(self) -> str:
        return f"/sys/bus/platform/devices/{self.host_device}"

    def gpio(self, pin: str, prop: str = "") -> str:
        chip = "late_gpio$" if prop and prop == self.late else "gpio$"
        return f"<&{chip} {PINS.index(pin)} 0>"

    def late_mark(self, *props: str) -> str:
        return "rig,late;" if self.late in props else ""

    def regulator(self, label: str, pin: str, prop: str, microvolts: int) -> str:
        always_on = pin == "VDD_SUPPLY" and self.vdd == "always-on"
        if self.rig_regulators:
            body = f'compatible = "rig,regulator"; rig,pin = <{PINS.index(pin)}>;'
        else:
            body = f"""compatible = "regulator-fixed"; regulator-name = "{label}$";
                gpio = {self.gpio(pin)}; enable-active-high;
                regulator-min-microvolt = <{microvolts}>;
                regulator-max-microvolt = <{microvolts}>;"""
        body += "regulator-boot-on;" * (always_on or pin in self.firmware)
        body += "regulator-always-on;" * always_on
        return f"{label}$: {label} {{ {body} {self.late_mark(prop)} }};"

    def high_pins(self) -> int:
        tied = set(LIGHT_LINES) - self.lines
        tied |= {"VDD_SWITCH"} if self.vdd not in ("gpio", "both") else set()
        tied |= {"VDD_SUPPLY"} if self.vdd in ("gpio", "always-on") else set()
        tied |= set() if self.edid_supply else {"VEDID"}
        return sum(1 << bit for bit, pin in enumerate(PINS) if pin in tied | self.firmware)

    def line_properties(self, lines: frozenset[str], supply: str, enable: str) -> str:
        properties = {
            "VLED": f"{supply} = <&vled$>;",
            "PWM": f"pwms = <&pwm$ 0 {self.pwm_period_ns} 0>;",
            "EN": f"{enable} = {self.gpio('EN', enable)};",
        }
        return " ".join(properties[line] for line in LIGHT_LINES if line in lines)

    def panel_node(self) -> str:
        gpios = {"enable-gpios": "VDD_SWITCH"} if self.vdd in ("gpio", "both") else {}
        text = self.line_properties(self.lines - self.external, "backlight-supply",
                                    "backlight-enable-gpios")
        if self.vdd != "gpio":
            text += f"power-supply = <&{'relay' if self.vdd == 'pass-through' else 'vdd'}$>;"
        if self.external:
            text += "backlight = <&backlight$>;"
        if self.ddc and not self.on_aux_bus:
            text += "ddc-i2c-bus = <&i2c$>;"
        if self.edid_supply:
            text += "edid-supply = <&vedid$>;"
        if self.option_pins and self.panel.startswith("b173"):
            gpios["self-test-gpios"] = "SELF_TEST"
        if self.option_pins and self.panel == "b173han05.5":
            gpios["overdrive-gpios"] = "OVERDRIVE"
        if self.is_edp and self.hpd == "gpio":
            gpios["hpd-gpios"] = "HPD"
        if self.is_edp and self.hpd == "bridge":
            text += f"hpd-gpios = <&host$ {PINS.index('HPD')} 0>;"
        if self.is_edp and self.hpd == "no-hpd":
            text += "no-hpd;"
        text += "".join(f"{prop} = {self.gpio(pin, prop)};" for prop, pin in gpios.items())

        name = "panel" if self.on_aux_bus else "panel$"
        return f'panel$: {name} {{ compatible = "auo,{self.panel}"; {text} {self.ports()} }};'

    def ports(self) -> str:
        linked = self.host == "ldb" or self.hpd == "bridge"
        first = "remote-endpoint = <&out$>;" if linked else ""
        second = "remote-endpoint = <&out_even$>;" if self.host == "ldb" else ""
        if self.is_edp:
            return f"port {{ in$: endpoint {{ {first} }}; }};"
        return f"""ports {{ #address-cells = <1>; #size-cells = <0>;
            port@0 {{ reg = <0>; dual-lvds-odd-pixels; in$: endpoint {{ {first} }}; }};
            port@1 {{ reg = <1>; dual-lvds-even-pixels; in_even$: endpoint {{ {second} }}; }};
        }};"""

    def parts(self) -> str:
        gpio_chip = "gpio-controller; #gpio-cells = <2>;"
        text = f"""
            gpio$: gpio {{ compatible = "rig,gpio"; {gpio_chip} }};
            pwm$: pwm {{ compatible = "rig,pwm"; #pwm-cells = <3>;
                {self.late_mark("pwms", "backlight")} }};
            i2c$: i2c {{ compatible = "rig,i2c"; {self.late_mark("ddc-i2c-bus")} }};"""
        if self.late.endswith("-gpios"):
            text += f'late_gpio$: late-gpio {{ compatible = "rig,gpio"; {gpio_chip} rig,late; }};'
        if self.vdd != "gpio":
            text += self.regulator("vdd", "VDD_SUPPLY", "power-supply", 3_300_000)
        if self.vdd == "pass-through":
            text += """relay$: relay { compatible = "regulator-fixed";
                regulator-name = "relay$"; vin-supply = <&vdd$>; };"""
        if "VLED" in self.lines:
            text += self.regulator("vled", "VLED", "backlight-supply", 12_000_000)
        if self.edid_supply:
            text += self.regulator("vedid", "VEDID", "edid-supply", 3_300_000)
        if self.external:
            text += f"""backlight$: backlight {{ compatible = "pwm-backlight";
                {self.line_properties(self.external, "power-supply", "enable-gpios")}
                brightness-levels = <0 10 25 50 100>; default-brightness-level = <3>; }};"""
        if self.host == "rig":
            # Without the graph's cycle, the core would not probe a panel before its GPIO's owner.
            bridge = gpio_chip + "port { out$: endpoint { remote-endpoint = <&in$>; }; };"
            text += f'host$: host {{ compatible = "rig,host"; {bridge * (self.hpd == "bridge")} }};'
        if self.on_aux_bus:
            text += f"""aux {{ compatible = "rig,aux"; {"rig,sees-hpd;" * (self.hpd == "aux")}
                aux-bus {{ {self.panel_node()} }}; }};"""
        if self.host == "ldb":
            text += f"""
                pixel_clock$: pixel-clock {{ compatible = "rig,clock"; #clock-cells = <0>; }};
                link_clock$: link-clock {{ compatible = "rig,clock"; #clock-cells = <0>; }};
                video$: video$ {{ compatible = "gpio-gate-clock"; #clock-cells = <0>;
                    clocks = <&link_clock$>; enable-gpios = {self.gpio("VIDEO")}; }};"""
        return text

    def mainline_host(self) -> str:
        """The LDB's link clock is gated by the VIDEO pin."""
        pgu, syscon = self.registers, self.registers + 0x1000
        return f"""
            pgu@{pgu:x} {{ compatible = "snps,arcpgu"; reg = <0 {pgu:#x} 0 0x1000>;
                clocks = <&pixel_clock$>; clock-names = "pxlclk";
                port {{ pgu_out$: endpoint {{ remote-endpoint = <&ldb_in$>; }}; }}; }};
            syscon@{syscon:x} {{ compatible = "syscon", "simple-mfd";
                reg = <0 {syscon:#x} 0 0x1000>;
                ldb {{ compatible = "fsl,imx8mp-ldb"; clocks = <&video$>; clock-names = "ldb";
                    ports {{ #address-cells = <1>; #size-cells = <0>;
                        port@0 {{ reg = <0>;
                            ldb_in$: endpoint {{ remote-endpoint = <&pgu_out$>; }}; }};
                        port@1 {{ reg = <1>; out$: endpoint {{ remote-endpoint = <&in$>; }}; }};
                        port@2 {{ reg = <2>;
                            out_even$: endpoint {{ remote-endpoint = <&in_even$>; }}; }};
                    }}; }}; }};"""

    def device_tree(self) -> str:
        knobs = {"hpd_delay_us": 80_000, "video_delay_us": 5000, "vdd_mv": 3300,
                 "vled_mv": 12_000, "aux_timeout_us": 400, **self.knobs}
        edid = self.model.edid if self.edid is None else self.edid
        own = "".join(f"{name} = <{value}>;" for name, value in knobs.items())
        own += f"rig,edid = [{edid.hex()}];" * bool(edid) + "rig,has-hpd;" * self.is_edp
        own += "shared-supply = <&vdd$>;" * (self.vdd == "shared")
        if "PWM" in self.firmware:
            own += "rig,running-pwm = <%d %d>;" % self.firmware_pwm

        return f"""/ {{
            board$ {{ compatible = "rig,board"; rig,panel = <&panel$>;
                rig,high-pins = <{self.high_pins()}>; {own} {self.parts()} }};
            {"" if self.on_aux_bus else self.panel_node()}
            {self.mainline_host() if self.host == "ldb" else ""}
        }}; {self.extra}
        """.replace("$", str(self.number))
