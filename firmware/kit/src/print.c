#include "print.h"

#include <stdbool.h>

#include "bytes.h"
#include "uart.h"

/* With no buffer, text goes to UART0. */
struct sink {
  char *buffer;
  size_t room;
};

static void put(struct sink *sink, char c) {
  if (!sink->buffer) {
    uart_put(0, c);
  } else if (sink->room > 0) {
    *sink->buffer++ = c;
    sink->room--;
  }
}

/* Writes the digits backward from the end of a buffer, and returns the first. */
static char *digits(char *end, unsigned value, unsigned base) {
  *--end = '\0';
  do {
    *--end = "0123456789abcdef"[value % base];
    value /= base;
  } while (value);
  return end;
}

static void put_padded(struct sink *sink, const char *text, int width, char flag) {
  int padding = width - (int)strlen(text);
  if (flag == '0' && *text == '-') {
    put(sink, *text++);
  }
  for (; flag != '-' && padding > 0; padding--) {
    put(sink, flag);
  }
  while (*text) {
    put(sink, *text++);
  }
  for (; padding > 0; padding--) {
    put(sink, ' ');
  }
}

static void put_all(struct sink *sink, const char *at, va_list arguments) {
  for (; *at; at++) {
    if (*at != '%') {
      put(sink, *at);
      continue;
    }
    at++;
    char flag = *at == '0' || *at == '-' ? *at++ : ' ';
    int width = 0;
    while (*at >= '0' && *at <= '9') {
      width = 10 * width + *at++ - '0';
    }
    at += *at == 'l';
    char scratch[12];
    char *text = scratch;
    switch (*at) {
      case '\0':
        return;
      case 's':
        text = va_arg(arguments, char *);
        break;
      case 'u':
      case 'x':
        text = digits(scratch + sizeof scratch, va_arg(arguments, unsigned), *at == 'x' ? 16 : 10);
        break;
      case 'd': {
        int value = va_arg(arguments, int);
        text = digits(scratch + sizeof scratch, value < 0 ? -(unsigned)value : (unsigned)value, 10);
        if (value < 0) {
          *--text = '-';
        }
        break;
      }
      default:
        scratch[0] = *at == 'c' ? va_arg(arguments, int) : *at;
        scratch[1] = '\0';
    }
    put_padded(sink, text, width, flag);
  }
}

void print(const char *pattern, ...) {
  va_list arguments;
  va_start(arguments, pattern);
  put_all(&(struct sink){NULL, 0}, pattern, arguments);
  va_end(arguments);
}

size_t vformat(char *buffer, size_t size, const char *pattern, va_list arguments) {
  if (size == 0) {
    return 0;
  }
  struct sink sink = {buffer, size - 1};
  put_all(&sink, pattern, arguments);
  *sink.buffer = '\0';
  return sink.buffer - buffer;
}

size_t format(char *buffer, size_t size, const char *pattern, ...) {
  va_list arguments;
  va_start(arguments, pattern);
  size_t length = vformat(buffer, size, pattern, arguments);
  va_end(arguments);
  return length;
}
