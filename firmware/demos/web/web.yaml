# yaml-language-server: $schema=../../../docs/scenario.schema.json
version: 1
image: web.elf
steps:
  - expect: 'DHCP: address 10.0.2.15, gateway 10.0.2.2'
  - ping: 10.0.2.15
  - http: http://10.0.2.15/
    contains: </html>
  - http: http://10.0.2.15/missing
    status: 404
  - expect-memory: http_requests
    value: 2
  - type: "\r"
  - match: 'up \d+ s, address 10\.0\.2\.15, 2 requests'

  # The LEDs follow the buttons.
  - press: button0
  - expect-led: led0
    state: lit
  - release: button0
  - expect-led: led0
    state: dark

  - cable: out
  - expect: 'link: down'
  - ping: 10.0.2.15
    answer: false
    within: 500ms
  - cable: in
  - ping: 10.0.2.15
  - expect-no-broken-rule
