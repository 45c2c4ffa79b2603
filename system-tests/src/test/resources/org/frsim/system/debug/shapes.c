/* A program to debug. Tests find its lines by the labels in their comments. */
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>

#define APART __attribute__((noipa))

enum color { RED, GREEN = 5 };
struct shape {
  int width;
  short height;
  unsigned sides : 3;
  int tilt : 5;
  enum color color;
  char name[8];
  struct shape *next;
};

struct shape square = {3, 4, 4, -2, GREEN, "square", 0};
double scale = 1.5;
volatile int calls, spin, crash;

APART int sum(int count, ...) {
  va_list rest;
  int total = 0;
  va_start(rest, count);
  while (count--) total += va_arg(rest, int);
  va_end(rest);
  return total;
}

APART int large_frame(int index) {
  volatile char buffer[3000];
  buffer[index] = 1;
  return sum(2, buffer[index], index) + 1;
}

APART int varying_frame(int size) {
  volatile char buffer[size];
  buffer[0] = 7;
  return large_frame(buffer[0]) + 1;
}

APART int choose(int which) {
  switch (which) {
    case 0: return varying_frame(10) + 1;
    case 1: return 17;
    case 2: return sum(1, 4) * 3;
    case 3: return calls;
    case 4: return large_frame(2) - 5;
    case 5: return 99;
    default: return 0;
  }
}

APART int factorial(int n) {
  calls++; /* count */
  if (n < 2) /* test */
    return 1; /* base */
  int rest = factorial(n - 1); /* recurse */
  return n * rest;
}

static inline __attribute__((always_inline)) int area(const struct shape *shape) {
  int product = shape->width * shape->height; /* multiply */
  return product;
}

int main(void) {
  struct shape copy = square; /* first */
  copy.next = &square; /* second */
  int result = factorial(4); /* call */
  result += area(&copy); /* inline */
  for (int i = 0; i < 6; i++) result += choose(i) > 0; /* choose */
  printf("result %d\n", result); /* print */
  while (spin) calls++;
  if (crash) *(volatile int *)0x70000000 = 1; /* crash */
  return 3;
}
