/* Square and multiply, on Montgomery products. Inside, the lowest word comes first. */
#include <stdbool.h>

#include "plain.h"

#define MOST_WORDS 32

static uint32_t modulus[MOST_WORDS], inverse;
static int size;

/* Takes a number below twice the modulus, with its overflow bit, to below the modulus. */
static void reduce(uint32_t *out, const uint32_t *in, bool overflow) {
  uint32_t less[MOST_WORDS];
  bool borrow = false;
  for (int i = 0; i < size; i++) {
    less[i] = in[i] - modulus[i] - borrow;
    borrow = in[i] < modulus[i] || (borrow && in[i] == modulus[i]);
  }
  for (int i = 0; i < size; i++) {
    out[i] = overflow || !borrow ? less[i] : in[i];
  }
}

static uint32_t add_multiple(uint32_t *sum, const uint32_t *number, uint32_t factor) {
  uint32_t carry = 0;
  for (const uint32_t *end = number + size; number != end; number++, sum++) {
    uint64_t product = (uint64_t)*number * factor;
    uint32_t low = (uint32_t)product + carry;
    carry = (uint32_t)(product >> 32) + (low < carry);
    *sum += low;
    carry += *sum < low;
  }
  return carry;
}

static void multiply(uint32_t *out, const uint32_t *a, const uint32_t *b) {
  uint32_t sum[2 * MOST_WORDS] = {0}, overflow = 0;
  for (int i = 0; i < size; i++) {
    uint64_t top = add_multiple(sum + i, a, b[i]);
    top += add_multiple(sum + i, modulus, sum[i] * inverse);
    top += overflow;
    sum[i + size] = top;
    overflow = top >> 32;
  }
  reduce(out, sum + size, overflow);
}

/* Multiplies by 2 to the number of bits. */
static void enter(uint32_t *number) {
  for (int bit = 0; bit < 32 * size; bit++) {
    bool overflow = number[size - 1] >> 31;
    for (int i = size - 1; i >= 0; i--) {
      number[i] = number[i] << 1 | (i ? number[i - 1] >> 31 : 0);
    }
    reduce(number, number, overflow);
  }
}

void power(uint32_t *result, const uint32_t *base, const uint32_t *exponent, const uint32_t *given,
           int words) {
  uint32_t factor[MOST_WORDS], product[MOST_WORDS] = {1}, one[MOST_WORDS] = {1};
  size = words;
  for (int i = 0; i < size; i++) {
    modulus[i] = given[size - 1 - i];
    factor[i] = base[size - 1 - i];
  }
  /* Newton's iteration for minus one over the lowest word. */
  inverse = 1;
  for (int step = 0; step < 5; step++) {
    inverse *= 2 + inverse * modulus[0];
  }
  enter(factor);
  enter(product);
  for (int bit = 0; bit < 32 * size; bit++) {
    multiply(product, product, product);
    if (exponent[bit / 32] << bit % 32 >> 31) {
      multiply(product, product, factor);
    }
  }
  multiply(product, product, one);
  for (int i = 0; i < size; i++) {
    result[i] = product[size - 1 - i];
  }
}
