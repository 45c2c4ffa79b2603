# Two boards on one switch, with a serial line and an interrupt wire between them.
version: 1
boards:
  left:
    extends: mb91403
    images: [left.elf]
  right:
    extends: mb91403
    images: [right.elf]
    link: {modes: [half-10], faults: "loss=2%,delay=5ms,seed=7"}
wires:
  - {from: left.uart1, to: right.uart1}
  - {from: left.PA0, to: right.INT7}
