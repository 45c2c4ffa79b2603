/*
 * Formatted text without the C library's 30 KiB. It knows %d, %u, %x, %c, %s and %%, with a width
 * and the flags 0 and -. Every number is 32 bits, so an l is allowed and ignored.
 */
#ifndef KIT_PRINT_H
#define KIT_PRINT_H

#include <stdarg.h>
#include <stddef.h>

/* To UART0. */
void print(const char *pattern, ...);

/* To a buffer, cut to fit and always terminated. Returns the length stored. */
size_t format(char *buffer, size_t size, const char *pattern, ...);
size_t vformat(char *buffer, size_t size, const char *pattern, va_list arguments);

#endif
