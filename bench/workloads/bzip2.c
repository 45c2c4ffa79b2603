/* bzip2 round trips over generated text: suffix sorting, and a decoder that is one huge switch. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "bzlib.h"

enum { SIZE = 600000, ROUNDS = 10, WORDS = 4096, WORD_SIZE = 12 };

static char text[SIZE], packed[SIZE], unpacked[SIZE], words[WORDS][WORD_SIZE];

static unsigned random15(void) {
  static unsigned state = 7;
  state = state * 1103515245 + 12345;
  return state >> 16 & 0x7fff;
}

static void write_text(void) {
  for (int at = 0; at < SIZE;) {
    unsigned commonness = random15() % 8;
    const char *word = words[random15() % (WORDS >> commonness)];
    do {
      text[at++] = *word ? *word : ' ';
    } while (*word++ && at < SIZE);
  }
}

void bz_internal_error(int code) { exit(3); }

int main(void) {
  unsigned hash = 0;
  for (int word = 0; word < WORDS; word++) {
    for (int i = random15() % (WORD_SIZE - 1); i >= 0; i--) words[word][i] = 'a' + random15() % 26;
  }
  for (int round = 0; round < ROUNDS; round++) {
    unsigned packed_size = SIZE, unpacked_size = SIZE;
    write_text();
    if (BZ2_bzBuffToBuffCompress(packed, &packed_size, text, SIZE, 1 + round % 9, 0, 0) != BZ_OK) return 1;
    if (BZ2_bzBuffToBuffDecompress(unpacked, &unpacked_size, packed, packed_size, round & 1, 0) != BZ_OK) return 1;
    if (unpacked_size != SIZE || memcmp(text, unpacked, SIZE) != 0) return 2;
    for (unsigned i = 0; i < packed_size; i++) hash = hash * 31 + (unsigned char)packed[i];
  }
  printf("bzip2 %08x\n", hash);
  return 0;
}
