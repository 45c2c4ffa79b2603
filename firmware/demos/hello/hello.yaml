# yaml-language-server: $schema=../../../docs/scenario.schema.json
version: 1
image: hello.elf
steps:
  - match: 'Hello from the MB91403, running at \d+ MHz!'
  - expect-exit: 0
  - expect-no-broken-rule
