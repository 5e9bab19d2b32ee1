rtl/flash_lzss.v
rtl/flash_lzss__crc32.v
rtl/flash_lzss__decoder.v
rtl/flash_lzss__header.v
rtl/flash_lzss__shift_register.v
rtl/flash_lzss__window.v
