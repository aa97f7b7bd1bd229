# SPDX-License-Identifier: (GPL-2.0-only OR BSD-2-Clause)
%YAML 1.2
---
$id: http://devicetree.org/schemas/display/panel/auo,b173hw01.yaml#
$schema: http://devicetree.org/meta-schemas/core.yaml#

title: AUO B170PW03, B170PW04 and B173HW01 dual-link LVDS panels

maintainers:
  - dri-devel@lists.freedesktop.org

description:
  Notebook panels with six bits per colour on two LVDS links of three data pairs
  each. The 17.0 inch B170PW03 and B170PW04 have 1440x900 pixels and CCFL lamps,
  which need an external inverter. The 17.3 inch B173HW01 has 1920x1080 pixels
  and LEDs, with their converter built in.

$defs:
  link:
    $ref: /schemas/graph.yaml#/$defs/port-base
    unevaluatedProperties: false

    properties:
      dual-lvds-odd-pixels:
        type: boolean

      dual-lvds-even-pixels:
        type: boolean

    patternProperties:
      '^endpoint(@[0-9a-f]+)?$':
        $ref: /schemas/graph.yaml#/properties/endpoint

    not:
      required:
        - dual-lvds-odd-pixels
        - dual-lvds-even-pixels

properties:
  compatible:
    enum:
      - auo,b170pw03
      - auo,b170pw04
      - auo,b173hw01

  power-supply:
    description:
      VDD, 3.0 to 3.6 V. With neither this nor enable-gpios, VDD is always on.

  enable-gpios:
    description: A switch in the VDD line. The panel has no enable pin.

  edid-supply:
    description: V_EDID, which powers the EDID memory independently of VDD.

  backlight-supply:
    description: VLED, 6 to 21 V, or the inverter's supply.

  backlight-enable-gpios:
    description: LED_EN, or the inverter's enable input.
    maxItems: 1

  pwms:
    description:
      The dimming input of the panel or the inverter, unless a backlight node
      describes it. The B173HW01 takes 200 to 1000 Hz.
    maxItems: 1

  auo,ccfl-kickoff:
    description:
      The inverter has no strike timer, so the lamps need full duty for their
      first second.
    type: boolean

  self-test-gpios:
    description: The input that makes the panel show its built-in pattern.
    maxItems: 1

  data-mapping:
    description:
      The first three pairs of jeida-24 are those of jeida-18, so it serves for
      hosts that have no 18-bit format.
    enum:
      - jeida-18
      - jeida-24

  port:
    $ref: '#/$defs/link'
    description: For a host that is told of the second link in its own node.

  ports:
    $ref: /schemas/graph.yaml#/properties/ports
    description: Either link may be the odd one, which has a line's first pixel.

    patternProperties:
      '^port(@[0-9a-f]+)?$':
        $ref: '#/$defs/link'

    allOf:
      - if:
          required: [ port@0 ]
          properties:
            port@0:
              required: [ dual-lvds-odd-pixels ]
        then:
          properties:
            port@1:
              not:
                required: [ dual-lvds-odd-pixels ]

      - if:
          required: [ port@0 ]
          properties:
            port@0:
              required: [ dual-lvds-even-pixels ]
        then:
          properties:
            port@1:
              not:
                required: [ dual-lvds-even-pixels ]

  auo,max-pixel-clock-hz:
    description:
      The highest pixel clock that the host can deliver. Faster modes are not
      offered.
    minimum: 1

  backlight:
    description:
      A backlight device, instead of pwms. It is ignored if its node is
      disabled, and only then may the two stand together.

  ddc-i2c-bus: true
  display-timings: true
  height-mm: true
  label: true
  panel-timing: true
  rotation: true
  width-mm: true

required:
  - compatible

dependencies:
  auo,ccfl-kickoff: [ pwms ]

allOf:
  - $ref: panel-common.yaml#

  # Unlike "property: false", "not" names the property in the error message.
  - if:
      properties:
        compatible:
          contains:
            const: auo,b173hw01
    then:
      not:
        required:
          - auo,ccfl-kickoff
    else:
      not:
        required:
          - self-test-gpios

additionalProperties: false

examples:
  - |
    #include <dt-bindings/gpio/gpio.h>

    panel {
        compatible = "auo,b173hw01";
        power-supply = <&panel_3v3>;
        edid-supply = <&board_3v3>;
        ddc-i2c-bus = <&i2c1>;
        backlight-supply = <&panel_12v>;
        backlight-enable-gpios = <&gpio 4 GPIO_ACTIVE_HIGH>;
        pwms = <&pwm 0 2000000 0>;
        self-test-gpios = <&gpio 5 GPIO_ACTIVE_HIGH>;

        ports {
            #address-cells = <1>;
            #size-cells = <0>;

            port@0 {
                reg = <0>;
                dual-lvds-odd-pixels;

                endpoint {
                    remote-endpoint = <&lvds0_out>;
                };
            };

            port@1 {
                reg = <1>;
                dual-lvds-even-pixels;

                endpoint {
                    remote-endpoint = <&lvds1_out>;
                };
            };
        };
    };

  - |
    #include <dt-bindings/gpio/gpio.h>

    panel {
        compatible = "auo,b170pw03";
        enable-gpios = <&gpio 3 GPIO_ACTIVE_HIGH>;
        backlight-enable-gpios = <&gpio 4 GPIO_ACTIVE_HIGH>;
        pwms = <&pwm 0 5000000 0>;
        auo,ccfl-kickoff;

        ports {
            #address-cells = <1>;
            #size-cells = <0>;

            port@0 {
                reg = <0>;
                dual-lvds-odd-pixels;

                endpoint {
                    remote-endpoint = <&lvds0_out>;
                };
            };

            port@1 {
                reg = <1>;
                dual-lvds-even-pixels;

                endpoint {
                    remote-endpoint = <&lvds1_out>;
                };
            };
        };
    };
