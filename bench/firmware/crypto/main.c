/*
 * Does each of the engines' jobs twice, in plain C and through the kit's drivers, and prints its name
 * and the CPU cycles of each. It exits with 1 if their results differ.
 */
#include "bytes.h"
#include "crypto.h"
#include "irq.h"
#include "plain.h"
#include "print.h"
#include "system.h"
#include "timer.h"

#define WORDS 1024

static uint32_t input[WORDS], by_c[WORDS], by_engine[WORDS];
static const uint32_t *const key = input + 100, zeros[4];
static volatile uint32_t laps;
static bool differed;

static void count_lap(void) {
  timer_clear(0);
  laps++;
}

static void start_watch(void) {
  laps = 0;
  TMRLR0 = 0xFFFF;
  TMCSR0 = TMCSR0_RELD | TMCSR0_INTE | TMCSR0_CNTE | TMCSR0_TRG;
}

/* The timer counts every second cycle of the peripheral clock. */
static uint32_t read_watch(void) {
  TMCSR0 &= ~TMCSR0_CNTE;
  uint32_t counted = 0xFFFF - TMR0;
  return (laps << 16 | counted) * 2 * (CPU_HZ / PERIPHERAL_HZ);
}

#define COMPARE(name, words, in_c, on_engine)                  \
  do {                                                         \
    memcpy(by_c, input, sizeof input);                         \
    memcpy(by_engine, input, sizeof input);                    \
    start_watch();                                             \
    in_c;                                                      \
    uint32_t c_cycles = read_watch();                          \
    start_watch();                                             \
    on_engine;                                                 \
    uint32_t engine_cycles = read_watch();                     \
    print("%s %u %u\n", name, c_cycles, engine_cycles);        \
    differed |= memcmp(by_c, by_engine, 4 * (words)) != 0;     \
  } while (0)

static void compare_des(const char *name, int keys) {
  for (int i = 0; i < keys; i++) {
    des_set_key(i, key + 2 * i);
  }
  cipher_start(keys == 1 ? CIPHER_DES : CIPHER_3DES, CIPHER_ENCRYPT, key, 8 * keys, zeros);
  COMPARE(name, WORDS, des_encrypt(by_c, WORDS, keys), cipher_run(by_engine, by_engine, 4 * WORDS));
}

static void compare_aes(const char *name, int key_words) {
  aes_set_key(key, key_words);
  cipher_start(CIPHER_AES, CIPHER_ENCRYPT, key, 4 * key_words, zeros);
  COMPARE(name, WORDS, aes_encrypt(by_c, WORDS), cipher_run(by_engine, by_engine, 4 * WORDS));
}

static void hash_on_engine(enum hash hash) {
  hash_start(hash);
  hash_add(input, sizeof input);
  hash_finish((uint8_t *)by_engine);
}

static void compare_power(const char *name, int words) {
  uint32_t *base = input, *exponent = input + words, *modulus = input + 2 * words;
  base[0] &= ~0x80000000;
  modulus[0] |= 0x80000000;
  modulus[words - 1] |= 1;
#define NUMBER(at) (struct number){(uint8_t *)at, 4 * words}
  COMPARE(name, words, power(by_c, base, exponent, modulus, words),
          modexp((uint8_t *)by_engine, NUMBER(base), NUMBER(exponent), NUMBER(modulus)));
}

int main(void) {
  for (uint32_t i = 0, state = 1; i < WORDS; i++) {
    state ^= state << 13;
    state ^= state >> 17;
    input[i] = state ^= state << 5;
  }
  des_init();
  aes_init();
  irq_attach(IRQ_TIMER0, IRQ_LEVEL_LOWEST, count_lap);
  compare_des("DES", 1);
  compare_des("3DES", 3);
  compare_aes("AES-128", 4);
  compare_aes("AES-192", 6);
  compare_aes("AES-256", 8);
  COMPARE("MD5", 4, md5(input, WORDS, by_c), hash_on_engine(HASH_MD5));
  COMPARE("SHA-1", 5, sha1(input, WORDS, by_c), hash_on_engine(HASH_SHA1));
  compare_power("DH-768", 24);
  compare_power("DH-1024", 32);
  return differed;
}
