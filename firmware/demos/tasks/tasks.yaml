# yaml-language-server: $schema=../../../docs/scenario.schema.json
version: 1
image: tasks.elf
steps:
  - expect: Four tasks
  - expect: heartbeat 1
  - expect: logger got sample
  - expect: 'background task pre-empted: yes'
  - expect: 'slept when idle: yes'
  - expect-exit: 0
  - expect-no-broken-rule
