/* The source of the sample images beside it, which ./build makes. Tests rely on its line numbers. */
typedef unsigned char byte;
enum mode { IDLE = -1, BUSY = 200 };
struct node {
  struct node *next;
  unsigned low : 3, high : 9;
  byte grid[2][3];
  union { short half; enum mode mode; };
};

struct node head = {&head, 5, 300};
const char *const names[2] = {"one", "two"};
int (*handler)(int, ...);
static volatile int total;

static inline __attribute__((always_inline)) int square(int value) {
  return value * value;
}

__attribute__((noipa)) int sum(int count, long long wide, int third, int on_stack) {
  static int calls;
  int result = on_stack + third;

  for (int i = 0; i < count; i++) {
    total = square(i);
    result += total;
  }
  return result + (int)(wide >> 32) + calls++;
}

int discarded_data = 1;
int discarded(void) { return discarded_data; }

void start(void) {
  for (;;) total = sum(3, 1LL << 32, head.low + *names[total], handler != 0);
}

__attribute__((section(".vectors"), used)) static void (*const vectors[2])(void) = {0, start};
