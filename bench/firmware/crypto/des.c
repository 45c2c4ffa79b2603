/* FIPS 46-3, with the S-boxes and P merged into tables. */
#include "plain.h"

/* Each row of an S-box as 16 hex digits. */
static const uint64_t boxes[8][4] = {
    {0xE4D12FB83A6C5907, 0x0F74E2D1A6CB9538, 0x41E8D62BFC973A50, 0xFC8249175B3EA06D},
    {0xF18E6B34972DC05A, 0x3D47F28EC01A69B5, 0x0E7BA4D158C6932F, 0xD8A13F42B67C05E9},
    {0xA09E63F51DC7B428, 0xD709346A285ECBF1, 0xD6498F30B12C5AE7, 0x1AD069874FE3B52C},
    {0x7DE3069A1285BC4F, 0xD8B56F03472C1AE9, 0xA690CB7DF13E5284, 0x3F06A1D8945BC72E},
    {0x2C417AB6853FD0E9, 0xEB2C47D150FA3986, 0x421BAD78F9C5630E, 0xB8C71E2D6F09A453},
    {0xC1AF92680D34E75B, 0xAF427C9561DE0B38, 0x9EF528C3704A1DB6, 0x432C95FABE17608D},
    {0x4B2EF08D3C975A61, 0xD0B7491AE35C2F86, 0x14BDC37EAF680592, 0x6BD814A7950FE23C},
    {0xD2846FB1A93E50C7, 0x1FD8A374C56B0E92, 0x7B419CE206ADF358, 0x21E74A8DFC90356B}};
static const uint8_t p[32] = {16, 7, 20, 21, 29, 12, 28, 17, 1,  15, 23, 26, 5,  18, 31, 10,
                              2,  8, 24, 14, 32, 27, 3,  9,  19, 13, 30, 6,  22, 11, 4,  25};
static const uint8_t choice1[56] = {57, 49, 41, 33, 25, 17, 9,  1,  58, 50, 42, 34, 26, 18,
                                    10, 2,  59, 51, 43, 35, 27, 19, 11, 3,  60, 52, 44, 36,
                                    63, 55, 47, 39, 31, 23, 15, 7,  62, 54, 46, 38, 30, 22,
                                    14, 6,  61, 53, 45, 37, 29, 21, 13, 5,  28, 20, 12, 4};
static const uint8_t choice2[48] = {14, 17, 11, 24, 1,  5,  3,  28, 15, 6,  21, 10, 23, 19, 12, 4,
                                    26, 8,  16, 7,  27, 20, 13, 2,  41, 52, 31, 37, 47, 55, 30, 40,
                                    51, 45, 33, 48, 44, 49, 39, 56, 34, 53, 46, 42, 50, 36, 29, 32};

static uint32_t merged[8][64];

/* For each round, the key's six bits for boxes 0, 2, 4 and 6, a byte each, then for the others. */
static uint32_t schedules[3][16][2];

void des_init(void) {
  for (int box = 0; box < 8; box++) {
    for (int in = 0; in < 64; in++) {
      uint32_t out = boxes[box][(in >> 4 & 2) | (in & 1)] >> (60 - 4 * (in >> 1 & 15)) & 15;
      out <<= 28 - 4 * box;
      for (int bit = 0; bit < 32; bit++) {
        merged[box][in] = merged[box][in] << 1 | (out >> (32 - p[bit]) & 1);
      }
    }
  }
}

/* The second key of three decrypts, so its rounds are stored backwards. */
void des_set_key(int which, const uint32_t key[2]) {
  int turned = 0;
  for (int round = 0; round < 16; round++) {
    turned += round < 2 || round == 8 || round == 15 ? 1 : 2;
    uint32_t *halves = schedules[which][which == 1 ? 15 - round : round];
    halves[0] = halves[1] = 0;
    for (int bit = 0; bit < 48; bit++) {
      int from = choice2[bit] - 1, box = bit / 6;
      int place = choice1[from / 28 * 28 + (from + turned) % 28] - 1;
      halves[box & 1] |= (key[place / 32] >> (31 - place % 32) & 1) << (29 - 8 * (box / 2) - bit % 6);
    }
  }
}

static inline uint32_t mangle(uint32_t half, const uint32_t key[2]) {
  uint32_t even = rotate_left(half, 29) ^ key[0], odd = rotate_left(half, 1) ^ key[1];
  return merged[0][even >> 24 & 63] | merged[2][even >> 16 & 63] | merged[4][even >> 8 & 63] |
         merged[6][even & 63] | merged[1][odd >> 24 & 63] | merged[3][odd >> 16 & 63] |
         merged[5][odd >> 8 & 63] | merged[7][odd & 63];
}

static inline void exchange(uint32_t *high, uint32_t *low, int by, uint32_t mask) {
  uint32_t differing = (*high >> by ^ *low) & mask;
  *low ^= differing;
  *high ^= differing << by;
}

void des_encrypt(uint32_t *data, size_t words, int keys) {
  uint32_t left = 0, right = 0;
  for (uint32_t *end = data + words; data < end; data += 2) {
    left ^= data[0];
    right ^= data[1];
    exchange(&left, &right, 4, 0x0F0F0F0F);
    exchange(&left, &right, 16, 0x0000FFFF);
    exchange(&right, &left, 2, 0x33333333);
    exchange(&right, &left, 8, 0x00FF00FF);
    exchange(&left, &right, 1, 0x55555555);
    for (int key = 0; key < keys; key++) {
      for (int round = 0; round < 16; round += 2) {
        left ^= mangle(right, schedules[key][round]);
        right ^= mangle(left, schedules[key][round + 1]);
      }
      uint32_t other = left;
      left = right;
      right = other;
    }
    exchange(&left, &right, 1, 0x55555555);
    exchange(&right, &left, 8, 0x00FF00FF);
    exchange(&right, &left, 2, 0x33333333);
    exchange(&left, &right, 16, 0x0000FFFF);
    exchange(&left, &right, 4, 0x0F0F0F0F);
    data[0] = left;
    data[1] = right;
  }
}
