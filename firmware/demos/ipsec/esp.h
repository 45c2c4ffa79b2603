/* ESP (RFC 4303) with AES-128-CBC (RFC 3602) and HMAC-SHA1-96 (RFC 2404), on the crypto engines. */
#ifndef ESP_H
#define ESP_H

#include <stddef.h>
#include <stdint.h>

enum { IP_ESP = 50 };

/* A payload starts this far into a packet, after the header and the IV. */
enum { ESP_PAYLOAD_OFFSET = 24 };

/* One direction of a security association. */
struct association {
  uint32_t spi;
  uint8_t cipher_key[16], authentication_key[20];
  uint32_t sequence;

  /* Inbound: bit N is set if the packet N before the highest one has been seen. */
  uint64_t seen;
};

struct esp_payload {
  uint8_t *data;
  size_t length;
  uint8_t protocol;
};

/* Checks a 2-byte-aligned packet and decrypts it in place. Returns why it must be dropped, or null. */
const char *esp_open(struct association *in, uint8_t *packet, size_t length, struct esp_payload *payload);

/* Builds a packet around a payload, in place. Returns its length, or 0 once sequence numbers run out. */
size_t esp_seal(struct association *out, uint8_t *packet, size_t payload_length, uint8_t protocol);

#endif
