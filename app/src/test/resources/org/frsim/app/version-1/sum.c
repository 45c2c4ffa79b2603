#include <unistd.h>

int total;

void add(int n) { total += n; }

int main(void) {
  char line[16];
  write(1, line, read(0, line, sizeof line));
  for (int n = 1; n <= 10; n++) add(n);
  return total;
}
