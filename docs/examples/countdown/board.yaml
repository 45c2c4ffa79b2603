version: 1
extends: mb91403
devices:
  countdown:
    jar: countdown.jar
    class: Countdown
    address: 0x03000000
    size: 4
    interrupt: INT7
    settings: {step-nanos: 500}
