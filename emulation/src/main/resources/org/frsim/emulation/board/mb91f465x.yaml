# The MB91F465X. The LEDs are where firmware for its starter kit has them.
version: 1
chip: mb91f465x
crystal: 4 MHz
memories:
  dram: {type: ram, size: 16 KiB, address: 0x0002c000, executable: false}
  idram: {type: ram, size: 16 KiB, address: 0x00030000}
leds:
  led0: {pin: P14_0, active: low}
  led1: {pin: P14_1, active: low}
  led2: {pin: P14_2, active: low}
  led3: {pin: P14_3, active: low}
  led4: {pin: P14_4, active: low}
  led5: {pin: P14_5, active: low}
  led6: {pin: P14_6, active: low}
  led7: {pin: P14_7, active: low}
buttons:
  int0: {pin: P24_0}
  int1: {pin: P24_1}
  int2: {pin: P24_2}
  int3: {pin: P24_3}
