#!/usr/bin/env python3
"""Downloads a raw binary through the serial boot ROM and calls it: serial-boot.py PORT ADDRESS FILE."""
import socket
import struct
import sys

WRITE, CALL = 3, 4


def exchange(line, request, reply):
    line.write(request)
    line.flush()
    answer = line.read(len(reply))
    if answer != reply:
        sys.exit(f"expected {reply.hex()} from the chip, but got {answer.hex() or 'nothing'}")


def command(line, code, arguments, reply):
    exchange(line, b"\x01", b"\xf1")
    exchange(line, bytes([code]), bytes([code + 0x80]))
    exchange(line, arguments, reply)


def main(port, address, path):
    with open(path, "rb") as file:
        program = file.read()
    line = socket.create_connection(("127.0.0.1", port)).makefile("rwb")
    exchange(line, b"\x56", b"\x46")
    checksum = struct.pack("<H", sum(program) & 0xFFFF)
    command(line, WRITE, struct.pack("<IH", address, len(program)) + program, checksum)
    print(f"downloaded {len(program)} bytes to {address:#x}")
    command(line, CALL, struct.pack("<I", address), b"")
    result = line.read(1)
    print(f"the program returned {result[0]}" if result else "the program did not return")


if __name__ == "__main__":
    if len(sys.argv) != 4:
        sys.exit(__doc__)
    main(int(sys.argv[1]), int(sys.argv[2], 0), sys.argv[3])
