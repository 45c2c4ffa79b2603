/* Firmware for the browser test. It breaks a rule, toggles a pin and does as keys say. */
#include "gpio.h"
#include "print.h"
#include "uart.h"

static void read_nothing(void) {
  (void)*(volatile int *)0x70000000;
}

static void obey(int key) {
  if (key == 'q') {
    print("\033[5n");
  } else if (key == 'l') {
    for (int line = 1; line <= 60; line++) {
      print("line %d.\n", line);
    }
  } else if (key == '\033') {
    print("(answer)");
  } else if (key == '.') {
    print("(end)\n");
  }
}

int main(void) {
  read_nothing();
  gpio_output(BOARD_LED(0));
  for (unsigned turn = 0;; turn++) {
    gpio_write(BOARD_LED(0), turn & 1);
    obey(uart_poll(0));
  }
}
