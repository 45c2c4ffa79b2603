# The MB91403, starting in its serial boot ROM.
version: 1
extends: mb91403
boot: serial
