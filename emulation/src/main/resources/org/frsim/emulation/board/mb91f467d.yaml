# The MB91F467D with nothing on its external bus. The LEDs are where Fujitsu's samples have them.
version: 1
chip: mb91f467d
crystal: 4 MHz
memories:
  dram: {type: ram, size: 32 KiB, address: 0x00028000, executable: false}
  idram: {type: ram, size: 32 KiB, address: 0x00030000}
leds:
  led0: {pin: P16_0}
  led1: {pin: P16_1}
  led2: {pin: P16_2}
  led3: {pin: P16_3}
  led4: {pin: P16_4}
  led5: {pin: P16_5}
  led6: {pin: P16_6}
  led7: {pin: P16_7}
  led8: {pin: P25_0}
  led9: {pin: P25_1}
  led10: {pin: P25_2}
  led11: {pin: P25_3}
  led12: {pin: P25_4}
  led13: {pin: P25_5}
  led14: {pin: P25_6}
  led15: {pin: P25_7}
buttons:
  int0: {pin: P24_0}
  int1: {pin: P24_1}
  int2: {pin: P24_2}
  int3: {pin: P24_3}
