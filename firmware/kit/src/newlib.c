/* What newlib needs of a board: its standard streams are UART0, and its heap is the free RAM. */
#include <errno.h>
#include <sys/stat.h>

#include "system.h"
#include "uart.h"

extern char __heap_start[], __stack_limit[];

static int fail(int code) {
  errno = code;
  return -1;
}

int _write(int file __unused, const char *bytes, int length) {
  for (int i = 0; i < length; i++) {
    uart_put(0, bytes[i]);
  }
  return length;
}

int _read(int file __unused, char *bytes, int length) {
  if (length <= 0) {
    return 0;
  }
  *bytes = uart_get(0);
  return 1;
}

void *_sbrk(int increment) {
  static char *end = __heap_start;
  if (increment > __stack_limit - end) {
    return (void *)fail(ENOMEM);
  }
  end += increment;
  return end - increment;
}

int _fstat(int file __unused, struct stat *status) {
  *status = (struct stat){.st_mode = S_IFCHR};
  return 0;
}

int _isatty(int file __unused) { return 1; }

int _open(const char *path __unused, int flags __unused, int mode __unused) { return fail(ENOENT); }

int _close(int file __unused) { return 0; }

int _lseek(int file __unused, int offset __unused, int whence __unused) { return fail(ESPIPE); }

int _getpid(void) { return 1; }

int _kill(int process __unused, int signal) { system_exit(128 + signal); }

void _exit(int status) { system_exit(status); }
