/*
 * Uses the kit's hash, I2C, flash, GPIO and External IF drivers on mb91403-expanded. It then
 * copies button 0 to LED 1, and returns each of the host's messages inverted, until an empty one.
 */
#include "bytes.h"
#include "crypto.h"
#include "exif.h"
#include "flash.h"
#include "gpio.h"
#include "i2c.h"
#include "print.h"

static uint8_t buffer[8192];

/* RFC 3174's third test, in pieces of every alignment. */
static void hash_a_million_letters(void) {
  memset(buffer, 'a', sizeof buffer);
  hash_start(HASH_SHA1);
  for (int piece = 0; piece < 320; piece++) {
    hash_add(buffer + piece % 4, 3125);
  }
  for (size_t i = 0, size = hash_finish(buffer); i < size; i++) {
    print(i + 1 < size ? "%02x" : "%02x\n", buffer[i]);
  }
}

static void use_i2c(enum i2c_speed speed) {
  static const char text[] = "a text that is long enough to cross two of the driver's pages";
  int half_degrees;
  memset(buffer, 0, sizeof buffer);
  i2c_init(speed);
  int stored = eeprom_write(BOARD_EEPROM, 0x3F0 + speed, text, sizeof text);
  int loaded = eeprom_read(BOARD_EEPROM, 0x3F0 + speed, buffer, sizeof text);
  int sensed = lm75_read(BOARD_LM75, &half_degrees);
  print("i2c %d %d %d, absent %d, %d half degrees, %s\n", stored, loaded, sensed,
        i2c_transfer(0x33, NULL, 0, NULL, 0), half_degrees, buffer);
}

static void use_flash(void) {
  struct flash flash;
  uintptr_t at = BOARD_FLASH + 0x20001;
  flash_map(6, BOARD_FLASH, 2 << 20, 16);
  bool opened = flash_open(&flash, BOARD_FLASH, 16);
  bool first = flash_program(&flash, at, "old", 4);
  bool over = flash_program(&flash, at, "new", 4);
  bool erased = flash_erase(&flash, at);
  bool again = flash_program(&flash, at, "new", 4);
  print("flash %d, %u bytes, %d %d %d %d, %s\n", opened, flash.size, first, over, erased, again, at);
}

static void follow_button(unsigned levels) { gpio_write(BOARD_LED(1), levels & 4); }

static size_t receive_message(void) {
  size_t size = 0;
  while (exif_poll_register() < 0) {
    size += exif_receive(buffer + size, sizeof buffer - size);
  }
  return size + exif_receive_rest(buffer + size, sizeof buffer - size);
}

int main(void) {
  hash_a_million_letters();
  use_i2c(I2C_STANDARD);
  use_i2c(I2C_FAST);
  use_flash();
  gpio_output(BOARD_LED(1));
  gpio_on_change(follow_button);
  exif_init(16);
  print("ready\n");
  for (size_t size; (size = receive_message()) > 0;) {
    for (size_t i = 0; i < size; i++) {
      buffer[i] = ~buffer[i];
    }
    exif_send_register(size);
    exif_send(buffer, size);
  }
  return 0;
}
