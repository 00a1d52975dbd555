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

// The first action with the largest of the A weights. It also gives that weight, and how many actions have it.
static inline __attribute__((always_inline)) int firstBest(const double *row, double *most, int *tied) {
  double best = row[0];
  int chosen = 0;
  for (int a = 1; a < A; a++) {
    if (!BRANCH) chosen = row[a] > best ? a : chosen, best = larger(row[a], best);
    else if (row[a] > best) {
      __asm__ volatile(""); // Keeps the branch, so that the processor can run ahead of the comparison.
      chosen = a, best = row[a];
    }
  }
  *most = best, *tied = 0;
  for (int a = 0; a < A; a++) *tied += row[a] == best;
  return chosen;
}
