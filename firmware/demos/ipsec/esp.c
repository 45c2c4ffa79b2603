#include "esp.h"

#include "crypto.h"
#include "net.h"

#define BLOCK 16
#define ICV_SIZE 12
#define TRAILER_SIZE 2
#define WINDOW 64

struct ON_THE_WIRE esp_header {
  uint32_t spi, sequence;
  uint8_t iv[BLOCK];
};

_Static_assert(sizeof(struct esp_header) == ESP_PAYLOAD_OFFSET, "the payload follows the IV");

static void authenticate(const struct association *sa, const uint8_t *packet, size_t length,
                         uint8_t digest[HASH_LONGEST]) {
  hmac_start(HASH_SHA1, sa->authentication_key, sizeof sa->authentication_key);
  hash_add(packet, length);
  hash_finish(digest);
}

static void transform(const struct association *sa, enum cipher_direction direction,
                      const uint8_t *iv, uint8_t *data, size_t length) {
  cipher_start(CIPHER_AES, direction, sa->cipher_key, sizeof sa->cipher_key, iv);
  cipher_run(data, data, length);
}

/* Compares in constant time, so that timing does not reveal where they differ. */
static bool icv_matches(const uint8_t *icv, const uint8_t *digest) {
  uint8_t difference = 0;
  for (int i = 0; i < ICV_SIZE; i++) {
    difference |= icv[i] ^ digest[i];
  }
  return difference == 0;
}

/* Call it only for an authentic packet, so that a forged one cannot move the window. */
static bool is_fresh(struct association *in, uint32_t sequence) {
  if (sequence > in->sequence) {
    uint32_t ahead = sequence - in->sequence;
    in->seen = ahead < WINDOW ? in->seen << ahead : 0;
    in->sequence = sequence;
  }
  uint32_t behind = in->sequence - sequence;
  if (sequence == 0 || behind >= WINDOW || (in->seen >> behind & 1)) {
    return false;
  }
  in->seen |= 1ull << behind;
  return true;
}

const char *esp_open(struct association *in, uint8_t *packet, size_t length, struct esp_payload *payload) {
  struct esp_header *header = (void *)packet;
  size_t encrypted = length - sizeof *header - ICV_SIZE;
  if (length < sizeof *header + BLOCK + ICV_SIZE || encrypted % BLOCK != 0) {
    return "malformed";
  } else if (header->spi != in->spi) {
    return "unknown SPI";
  }
  uint8_t digest[HASH_LONGEST];
  authenticate(in, packet, length - ICV_SIZE, digest);
  if (!icv_matches(packet + length - ICV_SIZE, digest)) {
    return "forged";
  } else if (!is_fresh(in, header->sequence)) {
    return "replayed";
  }
  uint8_t *data = packet + sizeof *header;
  transform(in, CIPHER_DECRYPT, header->iv, data, encrypted);
  size_t padding = data[encrypted - TRAILER_SIZE];
  if (padding + TRAILER_SIZE > encrypted) {
    return "malformed";
  }
  *payload = (struct esp_payload){data, encrypted - TRAILER_SIZE - padding, data[encrypted - 1]};
  return NULL;
}

size_t esp_seal(struct association *out, uint8_t *packet, size_t payload_length, uint8_t protocol) {
  if (out->sequence == UINT32_MAX) {
    return 0;
  }
  struct esp_header *header = (void *)packet;
  *header = (struct esp_header){.spi = out->spi, .sequence = ++out->sequence};

  /* The board has no source of randomness, so the IV is an encrypted counter (SP 800-38A, C). */
  for (int i = 0; i < 8; i++) {
    header->iv[i] = packet[i];
  }
  transform(out, CIPHER_ENCRYPT, NULL, header->iv, BLOCK);

  uint8_t *data = packet + sizeof *header, *end = data + payload_length;
  uint8_t padding = -(payload_length + TRAILER_SIZE) % BLOCK;
  for (int i = 1; i <= padding; i++) {
    *end++ = i;
  }
  *end++ = padding;
  *end++ = protocol;
  transform(out, CIPHER_ENCRYPT, header->iv, data, end - data);

  uint8_t digest[HASH_LONGEST];
  authenticate(out, packet, end - packet, digest);
  for (int i = 0; i < ICV_SIZE; i++) {
    *end++ = digest[i];
  }
  return end - packet;
}
