#include "bytes.h"

#include <stdint.h>

typedef uint32_t __attribute__((may_alias)) word;

static void *copy_upward(void *to, const void *from, size_t length) {
  uint8_t *out = to;
  const uint8_t *in = from;
  if ((((uintptr_t)out | (uintptr_t)in) & 3) == 0) {
    for (; length >= 4; length -= 4, out += 4, in += 4) {
      *(word *)out = *(const word *)in;
    }
  }
  while (length--) {
    *out++ = *in++;
  }
  return to;
}

void *memcpy(void *restrict to, const void *restrict from, size_t length) {
  return copy_upward(to, from, length);
}

void *memmove(void *to, const void *from, size_t length) {
  if ((uintptr_t)to - (uintptr_t)from >= length) {
    return copy_upward(to, from, length);
  }
  while (length--) {
    ((uint8_t *)to)[length] = ((const uint8_t *)from)[length];
  }
  return to;
}

void *memset(void *to, int byte, size_t length) {
  for (uint8_t *out = to; length--;) {
    *out++ = byte;
  }
  return to;
}

int memcmp(const void *a, const void *b, size_t length) {
  for (const uint8_t *left = a, *right = b; length--; left++, right++) {
    if (*left != *right) {
      return *left - *right;
    }
  }
  return 0;
}

size_t strlen(const char *text) { return strchr(text, '\0') - text; }

int strcmp(const char *a, const char *b) { return strncmp(a, b, SIZE_MAX); }

int strncmp(const char *a, const char *b, size_t length) {
  for (; length--; a++, b++) {
    if (*a != *b || !*a) {
      return (uint8_t)*a - (uint8_t)*b;
    }
  }
  return 0;
}

char *strchr(const char *text, int c) {
  for (; *text != (char)c; text++) {
    if (!*text) {
      return NULL;
    }
  }
  return (char *)text;
}
