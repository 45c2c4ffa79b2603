; The serial bootloader's protocol. docs/serial-boot.md describes it from the host's side.
;
; It uses no RAM, so the host may write anywhere. The file that includes it provides:
;   receive    waits for a byte and returns it in r4
;   send       sends the low byte of r4
;   set_baud   changes to r4 bits per second; it may also change r1 to r3 and r11
; All three may change r0 and r12. Here r8 is the checksum, r9 an address and r10 a count.

        .equ    HELLO, 0x56
        .equ    HELLO_REPLY, 0x46
        .equ    COMMAND, 0x01
        .equ    COMMAND_REPLY, 0xf1
        .equ    CODE_REPLY, 0x80
        .equ    FIRST_BAUD, 9600

; Entered when HELLO has arrived.
loader:
        ldi:8   0, r8
        ldi:8   HELLO_REPLY, r4
        call    send
next_command:
        call    receive
        cmp     COMMAND, r4
        bne     next_command
        ldi:8   COMMAND_REPLY, r4
        call    send
        call    receive
        mov     r4, r10
        cmp     2, r10                  ; an unknown code gets no reply
        bc      next_command
        cmp     6, r10
        bhi     next_command
        ldi:8   CODE_REPLY, r0
        or      r0, r4
        call    send
        cmp     5, r10
        beq     send_checksum
        ldi:8   4, r3                   ; the other commands start with a word
        call    receive_number
        mov     r4, r9
        cmp     4, r10
        beq     call_command
        bhi     baud_command
        ldi:8   2, r3
        call    receive_number
        ldi:8   0, r8
        cmp     3, r10
        mov     r4, r10
        beq     write_command

read_command:
        add2    -1, r10
        bn      send_checksum
        ldub    @r9, r4
        add     r4, r8
        call    send
        add     1, r9
        bra     read_command

write_command:
        add2    -1, r10
        bn      send_checksum
        call    receive
        stb     r4, @r9
        add     r4, r8
        add     1, r9
        bra     write_command

send_checksum:
        mov     r8, r4
        call    send
        lsr     8, r4
        call    send
        bra     next_command

call_command:
        call    @r9
        call    send
        bra     next_command

baud_command:
        call    set_baud
        bra     next_command

; Returns in r4 a number of r3 bytes, which arrive lowest first.
receive_number:
        mov     rp, r11
        ldi:8   0, r1
        ldi:8   0, r2
next_byte:
        call    receive
        lsl     r2, r4
        or      r4, r1
        add     8, r2
        add2    -1, r3
        bne     next_byte
        mov     r1, r4
        jmp     @r11

; Returns in r2 the quotient of r1 and r4, rounded, and held between r3 and 0x8000.
baud_divisor:
        mov     r4, r0
        lsr     1, r0
        add     r0, r1
        ldi:20  0x8000, r0
        ldi:8   0, r2
subtract:
        sub     r4, r1
        bc      divided
        add     1, r2
        cmp     r0, r2
        bne     subtract
divided:
        cmp     r3, r2
        bnc     in_range
        mov     r3, r2
in_range:
        ret
