version: 1
boards:
  left: {extends: mb91403, images: [../../../../../firmware/demos/web/web.elf]}
  right: {extends: mb91403, images: [../../../../../firmware/demos/crypto/crypto.elf]}
wires:
  - {from: left.uart1, to: right.uart1}
  - {from: left.PA0, to: right.INT7}
