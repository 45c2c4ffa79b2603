/* The console's commands; docs/crypto.md describes them. */
#include "commands.h"

#include "bytes.h"
#include "crypto.h"

#define MOST_WORDS 6
#define MOST_VALUES 3
#define COUNT(array) ((int)(sizeof array / sizeof *array))

/* Each value is word-aligned, and large enough for a digest. */
static uint8_t values[MOST_VALUES][LONGEST_LINE / 2] __attribute__((aligned(4)));
static char text[LONGEST_LINE + 1];

static int find(const char *word, const char *const *names, int count) {
  while (--count >= 0 && strcmp(word, names[count]) != 0) {
  }
  return count;
}

static int digit(char c) {
  if (c >= '0' && c <= '9') {
    return c - '0';
  }
  return c >= 'a' && c <= 'f' ? c - 'a' + 10 : -1;
}

/* A number may lack its leading zero, but a string of bytes may not. Returns an error, or null. */
static const char *decode(char **words, int count, bool are_numbers, struct number *decoded) {
  for (int i = 0; i < count; i++) {
    const char *hex = strcmp(words[i], "-") == 0 ? "" : words[i];
    size_t digits = strlen(hex), place = digits & 1;
    decoded[i] = (struct number){values[i], (digits + 1) / 2};
    values[i][0] = 0;
    for (; *hex; hex++, place++) {
      int value = digit(*hex);
      if (value < 0) {
        return "error: a value is not hex";
      }
      values[i][place / 2] = place & 1 ? values[i][place / 2] | value : value << 4;
    }
    if (digits & 1 && !are_numbers) {
      return "error: a value has an odd number of digits";
    }
  }
  return NULL;
}

static const char *encode(const uint8_t *bytes, size_t size) {
  char *at = text;
  for (size_t i = 0; i < size; i++) {
    *at++ = "0123456789abcdef"[bytes[i] >> 4];
    *at++ = "0123456789abcdef"[bytes[i] & 15];
  }
  *at = '\0';
  return size ? text : "-";
}

static const char *run_cipher(enum cipher_direction direction, char **words, int count) {
  static const char *const ciphers[] = {[CIPHER_DES] = "des", [CIPHER_3DES] = "3des", [CIPHER_AES] = "aes"};
  static const char *const modes[] = {"ecb", "cbc"};
  static const char *const key_errors[] = {
      [CIPHER_DES] = "error: a des key has 8 bytes",
      [CIPHER_3DES] = "error: a 3des key has 16 or 24 bytes",
      [CIPHER_AES] = "error: an aes key has 16, 24 or 32 bytes"};
  enum { KEY, IV, DATA };

  int cipher = count == 5 ? find(words[0], ciphers, COUNT(ciphers)) : -1;
  int chained = count == 5 ? find(words[1], modes, COUNT(modes)) : -1;
  if (cipher < 0 || chained < 0) {
    return "error: usage: encrypt|decrypt des|3des|aes ecb|cbc KEY IV DATA";
  }
  struct number given[3];
  const char *error = decode(words + 2, 3, false, given);
  size_t block = cipher_block_size(cipher);
  if (error) {
    return error;
  } else if (chained && given[IV].size != block) {
    return block == 8 ? "error: the IV must have 8 bytes" : "error: the IV must have 16 bytes";
  } else if (given[DATA].size & (block - 1)) {
    return block == 8 ? "error: the data is not a multiple of 8 bytes"
                      : "error: the data is not a multiple of 16 bytes";
  } else if (!cipher_start(cipher, direction, values[KEY], given[KEY].size, chained ? values[IV] : NULL)) {
    return key_errors[cipher];
  }
  cipher_run(values[DATA], values[DATA], given[DATA].size);
  return encode(values[DATA], given[DATA].size);
}

static const char *run_hash(bool keyed, char **words, int count) {
  static const char *const hashes[] = {[HASH_MD5] = "md5", [HASH_SHA1] = "sha1"};

  int hash = count == 2 + keyed ? find(words[0], hashes, COUNT(hashes)) : -1;
  if (hash < 0) {
    return keyed ? "error: usage: hmac md5|sha1 KEY DATA" : "error: usage: hash md5|sha1 DATA";
  }
  struct number given[2];
  const char *error = decode(words + 1, 1 + keyed, false, given);
  if (error) {
    return error;
  }
  if (keyed) {
    hmac_start(hash, given[0].bytes, given[0].size);
  } else {
    hash_start(hash);
  }
  hash_add(given[keyed].bytes, given[keyed].size);
  return encode(values[0], hash_finish(values[0]));
}

static const char *run_modexp(char **words, int count) {
  if (count != 3) {
    return "error: usage: modexp BASE EXPONENT MODULUS";
  }
  struct number given[3];
  const char *error = decode(words, 3, true, given);
  if (error) {
    return error;
  } else if (!modexp(values[0], given[0], given[1], given[2])) {
    return "error: the modulus is zero, or a number has more than 1024 bits";
  }
  return encode(values[0], given[2].size) + (strlen(words[2]) & 1);
}

/* Splits a line into lower-case words. Words that do not fit are counted, but not stored. */
static int split(char *line, char *words[MOST_WORDS]) {
  int count = 0;
  for (char *at = line; *at; at++) {
    if (*at == ' ' || *at == '\t') {
      *at = '\0';
      continue;
    }
    if (*at >= 'A' && *at <= 'Z') {
      *at += 'a' - 'A';
    }
    if ((at == line || !at[-1]) && count++ < MOST_WORDS) {
      words[count - 1] = at;
    }
  }
  return count;
}

const char *answer(char *line) {
  enum { ENCRYPT, DECRYPT, HASH, HMAC, MODEXP, QUIT };
  static const char *const commands[] = {"encrypt", "decrypt", "hash", "hmac", "modexp", "quit"};

  char *words[MOST_WORDS];
  int arguments = split(line, words) - 1;
  int command = arguments < 0 ? -1 : find(words[0], commands, COUNT(commands));
  switch (command) {
    case ENCRYPT:
    case DECRYPT:
      return run_cipher(command == ENCRYPT ? CIPHER_ENCRYPT : CIPHER_DECRYPT, words + 1, arguments);
    case HASH:
    case HMAC:
      return run_hash(command == HMAC, words + 1, arguments);
    case MODEXP:
      return run_modexp(words + 1, arguments);
    case QUIT:
      return arguments == 0 ? NULL : "error: usage: quit";
    default:
      return "error: the commands are encrypt, decrypt, hash, hmac, modexp and quit";
  }
}
