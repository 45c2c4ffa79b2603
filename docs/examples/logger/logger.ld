ENTRY(_start)
SECTIONS {
  .text 0xc0000 : { *(.text*) *(.rodata*) }
  .vec 0xffff8 : { KEEP(*(.vec)) }
}
