/* The source of logger.mhx: firmware for a board that frsim has no description of. To rebuild it:
 *
 *   fr30-elf-gcc -O1 -fno-inline -nostdlib -T logger.ld logger.c -o logger.elf
 *   fr30-elf-objcopy -O srec logger.elf logger.mhx
 */
#define PLL_STATUS (*(volatile unsigned char *)0x03000002)
#define SENSOR_ID (*(volatile unsigned short *)0x03000010)
#define SENSOR_COMMAND (*(volatile unsigned short *)0x03000012)
#define SENSOR_STATE (*(volatile unsigned short *)0x03000014)
#define SERIAL_DATA (*(volatile unsigned char *)0x05000000)

/* Narrows CS0 to the ROM, sets up the stack, and exits with main's result. */
__asm__(".text\n.global _start\n_start:\n"
        "ldi:20 #0x640,r1\n ldi:32 #0x000c2940,r0\n st r0,@r1\n"
        "ldi:32 #0x42000,r15\n ldi:32 #main,r0\n call @r0\n"
        "ldi:8 #1,r0\n int #10\n0: bra 0b\n"
        ".section .vec,\"a\"\n.long 0x02000000,_start\n.text\n");

static void print(const char *text) {
  while (*text) SERIAL_DATA = *text++;
}

static void start_clock(void) {
  while (!(PLL_STATUS & 0x20)) {
  }
}

static void command_sensor(int command) {
  SENSOR_COMMAND = command;
  while ((SENSOR_STATE & 7) != command) {
  }
}

static void log_samples(void) { print("logging\n"); }

int main(void) {
  start_clock();
  if (SENSOR_ID != 0x5a17) {
    print("no sensor\n");
    return 1;
  }
  command_sensor(1);
  command_sensor(2);
  log_samples();
  return 0;
}
