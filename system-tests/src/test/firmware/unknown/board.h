/* Start-up and output for programs that expect hardware which no built-in board has. */
#define R8(address) (*(volatile unsigned char *)(address))
#define R16(address) (*(volatile unsigned short *)(address))
#define R32(address) (*(volatile unsigned *)(address))
#define TEXT(x) #x
#define STRING(x) TEXT(x)

#ifndef STACK
#define STACK 0x42000
#endif

/* With KEEP_CS0, copies of the ROM answer at every external address. */
__asm__(".text\n.global _start\n_start:\n"
#ifndef KEEP_CS0
        "ldi:20 #0x640,r1\n ldi:32 #0x000c2940,r0\n st r0,@r1\n"
#endif
        "ldi:32 #" STRING(STACK) ",r15\n ldi:32 #main,r0\n call @r0\n"
        "ldi:8 #1,r0\n int #10\n"
        ".section .vec,\"a\"\n.long 0x02000000,_start\n.text\n");

/* A serial port on the external bus, with a "ready" bit. */
static void print(const char *text) {
  for (; *text; text++) {
    while (!(R8(0x05000005) & 0x20)) {
    }
    R8(0x05000000) = *text;
  }
}

__attribute__((noreturn, unused)) static void halt(const char *text) {
  print(text);
  for (;;) {
  }
}
