# yaml-language-server: $schema=../../../docs/scenario.schema.json
version: 1
image: crypto.elf
steps:
  # FIPS 197, appendix C.1.
  - type: "encrypt aes ecb 000102030405060708090a0b0c0d0e0f - 00112233445566778899aabbccddeeff\n"
  - expect: 69c4e0d86a7b0430d8cdb78070b4c55a
  # RFC 3174: "abc".
  - type: "hash sha1 616263\n"
  - expect: a9993e364706816aba3e25717850c26c9cd0d89d
  - type: "nonsense\n"
  - match: '^error: '
  - type: "quit\n"
  - expect-exit: 0
  - expect-no-broken-rule
