#include "exif.h"

#include "bytes.h"
#include "mb91403.h"
#include "words.h"

void exif_init(int bits) {
  uint32_t mode = EXIFCR_SEL(bits == 8);
  EXIFCR = mode | EXIFCR_TX_CLR | EXIFCR_RX_CLR;
  EXIFCR = mode | EXIFCR_TX_STAT | EXIFCR_RX_STAT;
}

static void send_words(const uint8_t *at, size_t words) {
  while (words > 0) {
    size_t count = least((EXIFTXSR >> EXIFTXSR_AP_TXSIZE_SHIFT) / 4, words);
    words_write(&EXIFTXDR, at, count);
    at += 4 * count;
    words -= count;
  }
}

void exif_send(const void *data, size_t size) {
  uint8_t last[4] = {0};
  memcpy(last, (const uint8_t *)data + size - size % 4, size % 4);
  send_words(data, size / 4);
  send_words(last, size % 4 != 0);
}

size_t exif_receive(void *buffer, size_t size) {
  size = least(size, EXIFRXSR >> EXIFRXSR_AP_RXSIZE_SHIFT);
  words_read(buffer, &EXIFRXDR, size / 4);
  if (size % 4) {
    put_word((uint8_t *)buffer + size - size % 4, EXIFRXDR, size % 4);
  }
  return size;
}

/* Steps 2 and 3 of MB91403 manual 4.7.1. */
size_t exif_receive_rest(void *buffer, size_t size) {
  EXIFCR &= ~EXIFCR_RX_STAT;
  size = exif_receive(buffer, size);
  EXIFCR |= EXIFCR_RX_CLR;
  EXIFCR |= EXIFCR_RX_STAT;
  return size;
}

void exif_send_register(uint16_t value) { EXIFTXR = EXIFTXR_TR(value); }

int exif_poll_register(void) {
  return EXIFSR & EXIFSR_RX_REG_IN ? (int)(EXIFRXR >> EXIFRXR_RR_SHIFT) : -1;
}
