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

$defs:
  link:
    $ref: /schemas/graph.yaml#/$defs/port-base
    unevaluatedProperties: false

    patternProperties:
      '^endpoint(@[0-9a-f]+)?$':
        $ref: /schemas/graph.yaml#/$defs/endpoint-base
        unevaluatedProperties: false

        properties:
          data-lanes:
            $ref: /schemas/types.yaml#/definitions/uint32-array
            description:
              The lanes that are wired; only their number counts. Of this and
              the host's, the lesser holds. Without either, there are four.
            minItems: 1
            maxItems: 4

          link-frequencies:
            $ref: /schemas/types.yaml#/definitions/uint64-array
            description:
              The rates of a lane in bit/s; only the greatest counts. Of this
              and the host's, the lesser holds. Without either, 5.4 Gbit/s.

properties:
  compatible:
    enum:
      - auo,b173han04.9
      - auo,b173han05.5

  power-supply:
    description:
      VDD, 3.0 to 3.6 V. With neither this nor enable-gpios, VDD is always on.

  enable-gpios:
    description: A switch in the VDD line. The panel has no enable pin.
    maxItems: 1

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
      How long to wait for the panel where HPD cannot be seen. It can only
      lengthen the wait that the compatible implies.

  hpd-gpios:
    description: HPD, where the host does not see it.
    maxItems: 1

  no-hpd:
    description: HPD cannot be seen. This wins over hpd-gpios.
    type: boolean

  port:
    $ref: '#/$defs/link'

  ports:
    $ref: /schemas/graph.yaml#/properties/ports

    patternProperties:
      '^port(@[0-9a-f]+)?$':
        $ref: '#/$defs/link'

  auo,max-pixel-clock-hz:
    description:
      The highest pixel clock that the host can deliver. Faster modes are not
      offered.
    minimum: 1

  backlight:
    $ref: /schemas/types.yaml#/definitions/phandle
    description:
      A backlight device, instead of pwms. It is ignored if its node is
      disabled, and only then may the two stand together.

  # Not panel-common.yaml as a whole, whose port allows no data-lanes.
  ddc-i2c-bus:
    $ref: panel-common.yaml#/properties/ddc-i2c-bus

  display-timings:
    $ref: display-timings.yaml#

  panel-timing:
    $ref: panel-timing.yaml#

  rotation:
    $ref: panel-common.yaml#/properties/rotation

  height-mm: true
  label: true
  width-mm: true

required:
  - compatible

dependencies:
  height-mm: [ width-mm ]
  width-mm: [ height-mm ]

allOf:
  # Unlike "property: false", "not" names the property in the error message.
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
        auo,max-pixel-clock-hz = <250000000>;

        port {
            endpoint {
                data-lanes = <0 1 2 3>;
                link-frequencies = /bits/ 64 <1620000000 2700000000>;
                remote-endpoint = <&edp_out>;
            };
        };
    };
