/* The status page, in ROM. */
        .section .rodata.page, "a"
        .global page, page_end
page:
        .incbin "page.html"
page_end:
