// What the C yardsticks share.
#include <math.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

typedef struct { uint32_t x, y, z, w; } Stream;

static double input(void) {
  double value;
  if (fread(&value, sizeof value, 1, stdin) != 1) exit(1);
  return value;
}

static Stream readStream(void) {
  Stream stream;
  stream.x = (int32_t)input(), stream.y = (int32_t)input(), stream.z = (int32_t)input(), stream.w = (int32_t)input();
  return stream;
}

static inline double uniform(Stream *s) {
  const uint32_t t = s->x ^ (s->x << 11);
  s->x = s->y, s->y = s->z, s->z = s->w;
  s->w ^= (s->w >> 19) ^ t ^ (t >> 8);
  return s->w / 4294967296.0;
}

static inline double larger(double a, double b) { return a > b ? a : b; }
static inline double smaller(double a, double b) { return a < b ? a : b; }

static void report(clock_t start, double total, long episodes) {
  printf("%.6f %.17g %ld\n", (double)(clock() - start) / CLOCKS_PER_SEC, total, episodes);
}
