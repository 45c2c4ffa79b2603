; Starts the countdown three times, prints a line from each interrupt, and exits with 0.
        .equ    DELAY, 0x03000000
        .equ    CONTROL, 0x03000002
        .equ    START, 0x01

        .macro  store8 address, value
        ldi:32  #\address, r1
        ldi:8   #\value, r0
        stb     r0, @r1
        .endm

        .macro  store16 address, value
        ldi:32  #\address, r1
        ldi:20  #\value, r0
        sth     r0, @r1
        .endm

        .text
        .global _start
_start: ldi:32  #0x42000, r15           ; The stack is in D-RAM.
        store16 0x64, 6                 ; UTIMR0: about 9,600 baud with the clocks as reset
        store8  0x67, 0x03              ; UTIMC0: start
        store8  0x63, 0x30              ; SMR0: asynchronous
        store8  0x62, 0x15              ; SCR0: 8N1, transmitter on

        store16 0x42, 0x8000            ; ELVR: INT7 on a rising edge
        store8  0x40, 0x00              ; EIRR: clear old requests
        store8  0x41, 0x80              ; ENIR: enable INT7
        store8  0x447, 20               ; ICR07: its level
        stilm   #31
        ldi:8   #3, r8                  ; The handler counts this down.
        store16 DELAY, 20000            ; 10 ms, with steps of 500 ns
        store8  CONTROL, START
        orccr   #0x10
wait:   cmp     #0, r8
        bne     wait

        ldi:8   #0, r4                  ; Semihosting: exit(0)
        ldi:8   #1, r0
        int     #10

; The main loop uses only R8, so this saves no registers.
expired:
        store8  CONTROL, 0              ; Writing 0 to DONE clears it.
        store8  0x40, 0x00
        ldi:32  #message, r2
        ldi:8   #0x60, r1               ; SSR0
next:   btstl   #8, @r1                 ; TDRE
        beq     next
        ldub    @r2, r13
        cmp     #0, r13
        beq     done
        dmovb   r13, @0x61              ; SODR0
        add     #1, r2
        bra     next
done:   add2    #-1, r8
        store8  CONTROL, START
        reti

message:
        .asciz  "the countdown expired\n"

        .section .vectors, "a"
        .org    0x3fc - 4 * 23          ; INT7
        .long   expired
        .org    0x3f8
        .long   0x02000000              ; The mode byte: a 32-bit bus
        .long   _start
