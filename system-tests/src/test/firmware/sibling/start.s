; Firmware for docs/examples/sibling.yaml, linked for where it puts its flash: 0x00400000.
        .macro  store instruction, address, value
        ldi:32  #\address, r1
        ldi:32  #\value, r0
        \instruction r0, @r1
        .endm

        .global _start
_start: store   sth, 0x640, 0x0040      ; ASR0 and ACR0: 4 MB, 16 bits
        store   sth, 0x642, 0x6400
        store   sth, 0x660, 0x3058
        store   st, 0x644, 0x00803420   ; CS1: 512 KB of SRAM
        store   sth, 0x662, 0x1008
        store   stb, 0x680, 0x03
        store   stb, 0x400, 0xff        ; a port that the MB91403 lacks
        store   stb, 0x000, 0x55
        store   sth, 0x064, 3           ; UART0
        store   stb, 0x067, 0x03
        store   sth, 0x062, 0x1130

        ldi:32  #0x00880000, r15
        ldi:32  #0x004ffc00, r0
        mov     r0, tbr
        int     #64
end:    bra     end

greet:  ldi:32  #text, r2
        ldi:8   #0x60, r3
        ldi:8   #0x61, r4
1:      btstl   #8, @r3
        beq     1b
        ldub    @r2, r0
        stb     r0, @r4
        addn    #1, r2
        cmp     #10, r0
        bne     1b
        reti

text:   .ascii  "running from the moved flash\n"

        .section .trap, "a"
        .long   greet

        .section .reset, "a"
        .long   0x01000000, _start
