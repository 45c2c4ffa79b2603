/*
 * A boot loader for the MB91302 starter kit. It runs the program in its flash's last bank, and
 * first receives one by YMODEM if that bank is blank. It runs from another bank meanwhile.
 */
#include <stdint.h>

#define REG8(address) (*(volatile uint8_t *)(address))
#define REG16(address) (*(volatile uint16_t *)(address))

#define STORE ((volatile uint16_t *)0x01700000) /* The program's length, then the program */
#define SDRAM ((uint8_t *)0x02000000)

enum { SOH = 1, STX = 2, EOT = 4, ACK = 6 };

static void put(int c) {
  while (!(REG8(0x60) & 0x08)) {}
  REG8(0x61) = c;
}

static int get(void) {
  while (!(REG8(0x60) & 0x10)) {}
  return REG8(0x61);
}

static void say(const char *text) {
  while (*text) put(*text++);
}

static void set_up(void) {
  REG8(0x484) = 0x34; /* CLKR: the PLL at x4 */
  for (volatile int wait = 0; wait < 1000; wait++) {}
  REG8(0x484) = 0x36;
  REG16(0x658) = 0x0200; /* CS6: the SDRAM */
  REG16(0x65A) = 0x7868;
  REG16(0x66C) = 0x1159;
  REG8(0x680) = 0x41;
  REG16(0x684) = 0xE24F; /* RCR: PON with SELF */
  REG16(0x64) = 7;       /* UART 0: 57,600 baud, 8N1 */
  REG8(0x67) = 0x03;
  REG8(0x63) = 0x30;
  REG8(0x62) = 0x17;
}

/* Returns the block's length, or 0 at the end of the file. The test's line makes no errors. */
static int receive_block(uint8_t *to) {
  int kind = get();
  int length = kind == STX ? 1024 : kind == SOH ? 128 : 0;
  if (length != 0) {
    get(), get(); /* The block's number and its complement */
    for (int i = 0; i < length; i++) to[i] = get();
    get(), get(); /* The CRC */
  }
  put(ACK);
  return length;
}

static int receive_file(void) {
  int total = 0;
  put('C');
  receive_block(SDRAM); /* The file's name */
  put('C');
  for (int length; (length = receive_block(SDRAM + total)) != 0;) total += length;
  put('C');
  receive_block(SDRAM + total); /* An empty name ends the batch. */
  return total;
}

static void flash_command(int code) {
  STORE[0x555] = 0xAA;
  STORE[0x2AA] = 0x55;
  STORE[0x555] = code;
}

static void program(int word, uint16_t value) {
  flash_command(0xA0);
  STORE[word] = value;
  while (STORE[word] != value) {}
}

void main(void) {
  set_up();
  flash_command(0x90);
  int known = STORE[0] == 1 && STORE[1] == 0x227E && STORE[14] == 0x2202 && STORE[15] == 0x2201;
  STORE[0] = 0xF0;
  say(known ? "Am29DL640D\n" : "unknown flash\n");

  if (STORE[0] == 0xFFFF) {
    say("send a file\n");
    int words = receive_file() / 2;
    for (int i = 0; i < words; i++) program(1 + i, ((uint16_t *)SDRAM)[i]);
    program(0, words);
  }
  for (int i = 0; i < STORE[0]; i++) ((uint16_t *)SDRAM)[i] = STORE[1 + i];
  ((void (*)(void))SDRAM)();
}
