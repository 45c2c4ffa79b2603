/* The source that point.abs describes. AbsBuilder writes that file; no compiler was used. */
struct point { short x, y; unsigned char :2, flags:3; };
typedef const char *text;
struct point origin;
static char label[4] = "FR7";

static int twice(int n)
{
  int result = n + n;
  return result;
}

int main(void)
{
  origin.x = twice(21);
  return origin.x;
}
