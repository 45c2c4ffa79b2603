; Starts from the flash at address 0, moves the flash to 0x01000000, and calls main.
        .section .boot, "ax"
        .global reset
reset:  ldi:32  #move_flash, r1         ; The flash cannot move while code runs from it,
        ldi:32  #0x18000, r2            ; so that step runs from the cache's RAM.
        ldi:32  #moved, r3
copy:   lduh    @r1, r0
        sth     r0, @r2
        add     #2, r1
        add     #2, r2
        cmp     r3, r1
        bne     copy
        ldi:32  #0x18000, r0
        jmp     @r0

move_flash:
        ldi:20  #0x640, r1              ; ASR0 and ACR0: 8 MiB, 16 bits, writable
        ldi:32  #0x01007422, r0
        st      r0, @r1
        ldi:32  #0x40000, r15
        ldi:32  #main, r0
        jmp     @r0
moved:

        .section .vectors, "a"
        .long   0x01000000              ; The mode byte: a 16-bit external bus
        .long   reset
