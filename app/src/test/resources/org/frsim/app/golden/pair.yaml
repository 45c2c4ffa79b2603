version: 1
boards:
  left: {extends: mb91403, images: [left.elf]}
  right:
    extends: mb91403
    images: [right.elf]
    link: {faults: "loss=2%,corrupt=2%,delay=300us,jitter=200us,seed=7"}
wires:
  - {from: left.uart1, to: right.uart1}
  - {from: left.PA0, to: right.PA2}
  - {from: right.PA0, to: left.PA2}
