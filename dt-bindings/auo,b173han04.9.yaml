# SPDX-License-Identifier: (GPL-2.0-only OR BSD-2-Clause)
%YAML 1.2
---
$id: http://devicetree.org/schemas/display/panel/auo,b173han04.9.yaml#
$schema: http://devicetree.org/meta-schemas/core.yaml#

title: AUO B173HAN04.9 and B173HAN05.5 eDP panels

maintainers:
  - dri-devel@lists.freedesktop.org

description:
  17.3 inch notebook panels with 1920x1080 pixels, eight bits per colour, four
  eDP lanes and an LED backlight with its converter built in. The B173HAN04.9
  runs at up to 144 Hz and the B173HAN05.5 at up to 165 Hz. The node belongs
  under the host's aux-bus, if the host has one.

properties:
  compatible:
    enum:
      - auo,b173han04.9
      - auo,b173han05.5

  power-supply:
    description: VDD, 3.0 to 3.6 V.

  enable-gpios:
    description: A switch in the VDD line. The panel has no enable pin.

  backlight-supply:
    description: VLED, 6 to 21 V.

  backlight-enable-gpios:
    description: LED_EN.
    maxItems: 1

  pwms:
    description:
      The dimming input, 200 Hz to 10 kHz, unless a backlight node describes it.
    maxItems: 1

  self-test-gpios:
    description: The input that makes the panel show its built-in pattern.
    maxItems: 1

  overdrive-gpios:
    description: OD_EN. Overdrive is on while the pin is high or open.
    maxItems: 1

  hpd-reliable-delay-ms:
    description: How long after VDD is switched on HPD may still glitch.

  hpd-absent-delay-ms:
    description:
      Has no effect, since the compatible implies the longest time to HPD. It is
      allowed for the sake of nodes that were written for edp-panel.

  backlight: true
  ddc-i2c-bus: true
  height-mm: true
  hpd-gpios: true
  label: true
  no-hpd: true
  panel-timing: true
  port: true
  rotation: true
  width-mm: true

required:
  - compatible

anyOf:
  - required:
      - power-supply
  - required:
      - enable-gpios

allOf:
  - $ref: panel-common.yaml#

  # Unlike "property: false", these name the property in the error message.
  - not:
      required:
        - pwms
        - backlight

  - not:
      required:
        - hpd-gpios
        - no-hpd

  - if:
      properties:
        compatible:
          contains:
            const: auo,b173han04.9
    then:
      not:
        required:
          - overdrive-gpios

additionalProperties: false

examples:
  - |
    #include <dt-bindings/gpio/gpio.h>

    aux-bus {
        panel {
            compatible = "auo,b173han05.5";
            power-supply = <&panel_3v3>;
            hpd-gpios = <&gpio 2 GPIO_ACTIVE_HIGH>;
            backlight-supply = <&panel_12v>;
            backlight-enable-gpios = <&gpio 4 GPIO_ACTIVE_HIGH>;
            pwms = <&pwm 0 1000000 0>;
            overdrive-gpios = <&gpio 6 GPIO_ACTIVE_HIGH>;

            port {
                endpoint {
                    remote-endpoint = <&edp_out>;
                };
            };
        };
    };

  - |
    panel {
        compatible = "auo,b173han04.9";
        power-supply = <&panel_3v3>;
        backlight = <&backlight>;
        no-hpd;

        port {
            endpoint {
                remote-endpoint = <&edp_out>;
            };
        };
    };
