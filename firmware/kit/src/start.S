/* From reset to C. No RAM exists until its chip select is set up, so this uses no stack. */
#include "mb91403.h"

        .section .text.start, "ax"
        .global _start
        .type   _start, @function
_start:
        ldi:20  #CSER_ADDRESS, r6
        ldi:8   #0x01, r0
        stb     r0, @r6

        ldi:32  #chip_selects, r1
        ldi:20  #ASR0_ADDRESS, r2
        ldi:20  #AWR0_ADDRESS, r3
        ldi:8   #6, r4
1:      ld      @r1, r0                 ; ASR and ACR in one access (core manual 5.7.4)
        st      r0, @r2
        addn    #4, r1
        ld      @r1, r0
        sth     r0, @r3
        addn    #4, r1
        addn    #4, r2
        addn    #2, r3
        add2    #-1, r4
        bne     1b
        ldi:8   #0x3F, r0
        stb     r0, @r6

        ldi:32  #__stack_top, r15
        ldi:8   #0, r14                 ; ends the chain of frames
        stilm   #31
        ldi:32  #system_start, r0
        jmp     @r0
        .size   _start, . - _start

/* ASR, ACR, padding and AWR for CS0 to CS5 (MB91403 manual 1.6.1). */
        .section .rodata.chip_selects, "a"
        .balign 4
chip_selects:
#ifdef BOOT_FLASH_BITS
        .short  0x000C, 0x2060 + (BOOT_FLASH_BITS / 16 << 10), 0, 0x2058 ; external flash, writable
#else
        .short  0x000C, 0x2940, 0, 0x0148       ; ROM
#endif
        .short  0x0010, 0x0920, 0, 0x0148       ; RAM
        .short  0x010F, 0x0020, 0, 0x2048       ; I2C
        .short  0x0110, 0x2820, 0, 0x1048       ; LAN and crypto
        .short  0x0114, 0x0820, 0, 0x2058       ; host interface and GPIO
        .short  0x0115, 0x0820, 0, 0x2048       ; DH
