"""Talks ESP to `frsim demo ipsec --net listen:PORT` with Scapy, and prints what each packet got."""

import socket
import struct
import sys

from scapy.layers.inet import ICMP, IP, UDP
from scapy.layers.ipsec import ESP, SecurityAssociation
from scapy.layers.l2 import Ether
from scapy.packet import Raw


def association(spi, cipher_key, authentication_key):
    return SecurityAssociation(ESP, spi=spi, crypt_algo="AES-CBC", crypt_key=cipher_key,
                               auth_algo="HMAC-SHA1-96", auth_key=authentication_key)


TO_BOARD = association(0x1001, b"frsim-aes-key-in", b"frsim-hmac-sha1-k-in")
FROM_BOARD = association(0x1002, b"frsim-aes-keyout", b"frsim-hmac-sha1-kout")
HEADER = IP(src="10.0.2.2", dst="10.0.2.15")

link = socket.create_connection(("127.0.0.1", int(sys.argv[1])), timeout=120)
incoming = link.makefile("rb")
ivs = []


def send(packet):
    frame = bytes(Ether(src="02:00:00:00:00:02", dst="02:00:00:91:40:03") / packet)
    link.sendall(struct.pack(">I", len(frame)) + frame)


def receive():
    (length,) = struct.unpack(">I", incoming.read(4))
    packet = Ether(incoming.read(length))[IP]
    ivs.append(packet[ESP].data[:16])
    reply = FROM_BOARD.decrypt(packet)[ICMP]
    stated = reply.chksum
    del reply.chksum
    assert reply.type == 0 and ICMP(bytes(reply)).chksum == stated, reply
    return reply


def ping(sequence, size=8, sa=TO_BOARD):
    return sa.encrypt(IP(bytes(HEADER / ICMP(seq=sequence % 65536) / Raw(payload(size)))), seq_num=sequence)


def payload(size):
    return bytes(i % 251 for i in range(size))


def flipped(packet, index):
    data = bytearray(bytes(packet))
    data[index] ^= 1
    return IP(bytes(data))


def answered(name, packet, size=8):
    send(packet)
    reply = receive()
    assert reply.seq == packet[ESP].seq % 65536 and bytes(reply.payload) == payload(size), name
    print(name, "answered")


def dropped(name, packet, next_sequence):
    """Replies keep their order, so the next one must be that to a good ping sent behind it."""
    send(packet)
    answered(name + " dropped, the next", ping(next_sequence))


for number, size in enumerate([0, 1, 5, 6, 7, 56, 1430], start=1):
    answered(f"{size} bytes", ping(number, size), size)
dropped("replay", ping(7), 8)
dropped("forged ICV", flipped(ping(1000), -1), 9)
dropped("forged data", flipped(ping(10), 50), 10)
dropped("wrong key", ping(11, sa=association(0x1001, b"frsim-aes-key-in", b"x" * 20)), 11)
dropped("wrong SPI", ping(12, sa=FROM_BOARD), 12)
dropped("truncated", HEADER / ESP(spi=0x1001, seq=13, data=b"x" * 20), 13)
dropped("UDP", TO_BOARD.encrypt(IP(bytes(HEADER / UDP())), seq_num=14), 15)
dropped("clear ping", HEADER / ICMP(), 100)
answered("late but in the window", ping(37))
dropped("late twice", ping(37), 101)
dropped("behind the window", ping(36), 102)
assert len(set(ivs)) == len(ivs), "an IV was used twice"
