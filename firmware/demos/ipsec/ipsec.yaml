# yaml-language-server: $schema=../../../docs/scenario.schema.json
version: 1
image: ipsec.elf
steps:
  - expect: link up
  # ARP from 10.0.2.9, so that the board knows where to answer.
  - send-frame: ffffffffffff 020000000009 0806 0001080006040001 020000000009 0a000209 000000000000 0a00020f
  - expect-frame: 020000000009 020000914003 0806

  # A ping inside ESP, made with Scapy. The answer is ESP (protocol 0x32) with SPI 0x1002.
  - send-frame: &ping >
      020000914003020000000009080045000048000100004032626c0a0002090a00
      020f0000100100000001000102030405060708090a0b0c0d0e0fd8710c78fc65
      ad7dd9010883b72821ba78f2c3b10bb5e485883c84c6
  - expect-frame: 020000000009 020000914003 0800 45?? ???? ???? ???? ??32 ???? 0a00020f 0a000209 00001002
  - expect: ping answered

  - send-frame: *ping
  - expect: dropped, replay

  # The next packet, with the last bit of its check value wrong.
  - send-frame: >
      020000914003020000000009080045000048000100004032626c0a0002090a00
      020f0000100100000002000102030405060708090a0b0c0d0e0fd8710c78fc65
      ad7dd9010883b72821ba091bde634ce787b49c3aaf86
  - expect: dropped, forged
  - expect-no-broken-rule
