; The MB91460's boot ROM, at 0xb800. It picks the firmware's entry, or runs the serial bootloader on USART4.
; On entry r4 holds the reset causes as RSRR shows them, and the firmware gets them there too.

        .equ    SCR4, 0x60
        .equ    SMR4, 0x61
        .equ    SSR4, 0x62
        .equ    DATA4, 0x63
        .equ    BGR4, 0x88
        .equ    DIVR0, 0x486
        .equ    PORTEN, 0x498
        .equ    HWWD, 0x4c7
        .equ    PFR19, 0xd93
        .equ    FMCS, 0x7000
        .equ    STACK_TOP, 0x30000
        .equ    DEFAULT_ENTRY, 0xf4000
        .equ    UPPER_FLASH, 0x148000
        .equ    FLASH_END, 0x150000
        .equ    BSV1, 0x148004
        .equ    BSV2, 0x14800c
        .equ    BSV1_MARK, 0x000a897a

; The board fills in these four words.
base_clock_hertz:
        .word   0
wait_for_host:
        .word   0
lower_flash_start:
        .word   0
lower_flash_end:
        .word   0

; Opens the port, and listens for a host for about 5 ms. While the CPU is between here and offset 0x40, the
; terminal keeps other bytes back for the firmware: see Mb91460BootRom.
listen_briefly:
        ldi:8   SCR4, r12
        ldi:8   0x17, r0                ; 8N1, receiver and transmitter on
        stb     r0, @r12
poll:
        ldi:8   SSR4, r12
        btsth   0x1, @r12               ; RDRF
        beq     nothing_yet
        ldi:8   DATA4, r12
        ldub    @r12, r4
        ldi:8   HELLO, r0
        cmp     r0, r4
        beq     host_found
nothing_yet:
        add2    -1, r7
        bne     poll
        ldi:8   SCR4, r12
        stb     r7, @r12
        bra     no_host
        .org    0x40

start:
        mov     r4, r5
        ldi:20  STACK_TOP, r15
        ldi:8   0, r6                   ; 0 to listen for ever, or 1 to listen briefly
        ldi:20  wait_for_host, r0
        ld      @r0, r0
        cmp     0, r0
        bne     start_listening

        ldi:32  BSV1, r0
        ld      @r0, r9
        call    check_vector
        bnc     no_boot_vector
        mov     r9, r0
        add2    -4, r0
        ld      @r0, r0
        ldi:20  BSV1_MARK, r1
        cmp     r1, r0
        beq     enter
        ldi:32  BSV2, r0
        ld      @r0, r9
        call    check_vector
        bc      enter
enter_default:
        ldi:20  DEFAULT_ENTRY, r9
enter:
        mov     r5, r4
        jmp     @r9

no_boot_vector:
        ldi:20  DEFAULT_ENTRY, r0       ; with no firmware to start, only a host can help
        ld      @r0, r0
        cmp2    -1, r0
        beq     start_listening
        ldi:8   0x80, r0                ; RSRR.INIT
        and     r5, r0
        beq     enter_default
        ldi:8   1, r6

start_listening:
        ldi:20  base_clock_hertz, r0
        ld      @r0, r1
        mov     r1, r7
        lsr     11, r7                  ; the number of polls
        lsr     2, r1                   ; CLKP after a reset
        ldi:20  FIRST_BAUD, r4
        call    set_baud_from_r1
        ldi:8   2, r1                   ; CPORTEN
        ldi:8   3, r2                   ; SIN4 and SOT4
        ldi:8   0x0d, r4                ; asynchronous, output on
        call    set_up_port
        cmp     0, r6
        bne     listen_briefly
        ldi:8   SCR4, r12
        ldi:8   0x17, r0
        stb     r0, @r12
listen_for_ever:
        call    receive
        ldi:8   HELLO, r0
        cmp     r0, r4
        bne     listen_for_ever
        bra     host_found

; Leaves the port as a reset does.
no_host:
        ldi:8   0, r1
        ldi:8   0, r2
        ldi:8   0x04, r4                ; UPCL
        call    set_up_port
        ldi:8   BGR4, r12
        sth     r1, @r12
        bra     enter_default

; CLKP goes up to the base clock, so that it can make the higher baud rates.
host_found:
        ldi:20  DIVR0, r12
        ldi:8   0, r0
        stb     r0, @r12
        ldi:20  FIRST_BAUD, r4
        call    set_baud
        bra     loader

; Writes r1 to PORTEN, r2 to PFR19 and r4 to SMR4.
set_up_port:
        ldi:20  PORTEN, r12
        stb     r1, @r12
        ldi:20  PFR19, r12
        stb     r2, @r12
        ldi:8   SMR4, r12
        stb     r4, @r12
        ret

; Sets the carry flag if r9 points into the flash.
check_vector:
        ldi:20  lower_flash_start, r0
        ld      @r0, r1
        add     4, r0
        ld      @r0, r2
        ldi:32  UPPER_FLASH, r0
        cmp     r0, r9
        bc      compare_range
        mov     r0, r1
        ldi:32  FLASH_END, r2
compare_range:
        mov     r9, r0
        sub     r1, r0
        sub     r1, r2
        cmp     r2, r0
        ret

receive:
        ldi:20  HWWD, r12
        bandl   0x7, @r12
        ldi:8   SSR4, r12
        btsth   0x1, @r12               ; RDRF
        beq     receive
        ldi:8   DATA4, r12
        ldub    @r12, r4
        ret

send:
        ldi:20  HWWD, r12
        bandl   0x7, @r12
        ldi:8   SSR4, r12
        btstl   0x8, @r12               ; TDRE
        beq     send
        ldi:8   DATA4, r12
        stb     r4, @r12
        ret

set_baud:
        ldi:20  base_clock_hertz, r0
        ld      @r0, r1
set_baud_from_r1:
        mov     rp, r11
        ldi:8   5, r3
        call    baud_divisor
        add2    -1, r2
        ldi:8   BGR4, r12
        sth     r2, @r12
        jmp     @r11

        .include "loader.s"

; 0xbf60: flash routines call this with r4 = 1 for 16-bit access to the flash, or 0 for 32-bit.
        .org    0x760
set_flash_width:
        st      r12, @-r15
        ldi:20  FMCS, r12
        bandl   0xd, @r12               ; RW16
        cmp     0, r4
        beq     width_set
        borl    0x2, @r12
width_set:
        ld      @r15+, r12
        ret

; 0xbff8: the fixed reset vector leads here.
        .org    0x7f8
        ldi:20  start, r0
        jmp     @r0
        nop
