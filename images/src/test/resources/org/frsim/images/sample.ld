/* Firmware whose data is loaded in ROM but runs in RAM. */
ENTRY(start)
stack_top = 0x42000;
SECTIONS {
  .text 0xc0400 : { *(.text*) }
  .rodata : ALIGN(64) { *(.rodata*) }
  .data 0x40000 : AT(0xc1000) { *(.data*) }
  .bss (NOLOAD) : { *(.bss*) }
  .vectors 0xffff8 : AT(0xffff8) { KEEP(*(.vectors)) }
}
