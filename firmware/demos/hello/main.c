/* Greets on UART0. */
#include "print.h"
#include "system.h"

int main(void) {
  print("Hello from the MB91403, running at %u MHz!\n", CPU_HZ / 1000000);
  return 0;
}
