; The MB91403's serial download ROM, at 0xff800. It sets up the chip selects of the ROM and the RAM,
; and runs the serial bootloader on UART0.

        .equ    SSR0, 0x60
        .equ    DATA0, 0x61
        .equ    SCR0, 0x62
        .equ    SMR0, 0x63
        .equ    UTIMR0, 0x64
        .equ    UTIMC0, 0x67
        .equ    DIVR0, 0x486
        .equ    ASR0, 0x640
        .equ    AWR0, 0x660
        .equ    CSER, 0x680
        .equ    STACK_TOP, 0x42000

; The board fills in this word.
base_clock_hertz:
        .word   0

start:
        ldi:20  STACK_TOP, r15
        ldi:20  ASR0, r12               ; CS0 and CS1 as in MB91403 manual 1.6.1
        ldi:32  0x000c2940, r0
        st      r0, @r12
        add     4, r12
        ldi:32  0x00100920, r0
        st      r0, @r12
        ldi:20  AWR0, r12
        ldi:32  0x01480148, r0
        st      r0, @r12
        ldi:20  CSER, r12
        ldi:8   0x03, r0
        stb     r0, @r12

        ldi:20  base_clock_hertz, r0    ; CLKP is the base clock, or half if that is over its limit
        ld      @r0, r0
        ldi:32  16500000, r1
        ldi:8   0, r2
        cmp     r1, r0
        bls     set_divider
        ldi:8   1, r2
set_divider:
        ldi:20  DIVR0, r12
        stb     r2, @r12

        ldi:8   SMR0, r12
        ldi:8   0x30, r0                ; asynchronous, clocked by the U-timer
        stb     r0, @r12
        ldi:20  FIRST_BAUD, r4
        call    set_baud
listen:
        call    receive
        ldi:8   HELLO, r0
        cmp     r0, r4
        bne     listen
        bra     loader

receive:
        ldi:8   SSR0, r12
        btsth   0x1, @r12               ; RDRF
        beq     receive
        ldi:8   DATA0, r12
        ldub    @r12, r4
        ret

send:
        ldi:8   SSR0, r12
        btstl   0x8, @r12               ; TDRE
        beq     send
        ldi:8   DATA0, r12
        stb     r4, @r12
        ret

; A bit takes 16 periods of the U-timer, and a period takes 2 x UTIMR + 2 + UCC1 cycles of CLKP.
set_baud:
        mov     rp, r11
        ldi:20  base_clock_hertz, r0
        ld      @r0, r1
        ldi:20  DIVR0, r12
        ldub    @r12, r0
        add     4, r0
        lsr     r0, r1
        ldi:8   4, r3
        call    baud_divisor
        ldi:8   SCR0, r12               ; the UART is off while its clock changes
        ldi:8   0x10, r0
        stb     r0, @r12
        mov     r2, r0
        lsr     1, r0
        add2    -1, r0
        ldi:8   UTIMR0, r12
        sth     r0, @r12
        lsl     7, r2                   ; UCC1
        add     2, r2                   ; UTST, and UTCR = 0 to start a new period
        ldi:8   UTIMC0, r12
        stb     r2, @r12
        ldi:8   SCR0, r12
        ldi:8   0x13, r0                ; 8N1, receiver and transmitter on
        stb     r0, @r12
        jmp     @r11

        .include "loader.s"

; 0xffff8: the mode vector and the reset vector.
        .org    0x7f8
        .word   0x02000000
        .word   start
