// The yardstick: SARSA-P and SARSA-F as one scalar C loop, for deterministic problems.
// It does the work of the module's loop, draw for draw, with the same economies: a geometric wait between explorations,
// one record for a pair, visits counted by cell, and a tournament tree at regeneration.
// Compile with -DA=<actions> -DADAPT=<0|1> -DBRANCH=<0|1>; which argmax is faster depends on the problem.
// It reads a trial as doubles from standard input (see paper-input.ts) and prints its seconds and its total reward.
#include "common.h"

#define MOST_CELLS 512

typedef struct { double reward; int next; } Pair;
typedef struct { int from[MOST_CELLS], to[MOST_CELLS], neighbour[MOST_CELLS]; } Cells;

static int states, cells, baseCells, period, splits[MOST_CELLS], counts[MOST_CELLS];
static double rate, threshold, theta[MOST_CELLS][A], estimates[MOST_CELLS], tree[2 * MOST_CELLS];
static Cells base, now;
static uint16_t *cellOf;
static Stream stream;

static void split(int cell, int created) {
  now.to[created] = now.to[cell];
  now.to[cell] = now.from[created] = now.from[cell] + (now.to[cell] - now.from[cell]) / 2;
  now.neighbour[created] = now.neighbour[cell];
  now.neighbour[cell] = created;
}

static double key(int cell, const double *u, double scale) {
  return now.to[cell] - now.from[cell] > 1 ? floor(u[cell] * scale + 0.5) : -INFINITY;
}

static void setKey(int node, double value) {
  for (; node && tree[node] != value; value = larger(value, tree[node ^ 1]), node >>= 1) tree[node] = value;
}

static int chooseSplits(void) {
  double u[MOST_CELLS], total = 0;
  int leaves = 2, changed = 0;
  while (leaves < cells) leaves *= 2;
  memcpy(u, estimates, cells * sizeof *u);
  for (int j = 0; j < baseCells; j++) total += u[j];
  double scale = 0x1p40 / total;
  now = base;
  for (int j = 0; j < leaves; j++) tree[leaves + j] = j < baseCells ? key(j, u, scale) : -INFINITY;
  for (int node = leaves - 1; node; node--) tree[node] = larger(tree[2 * node], tree[2 * node + 1]);
  for (int k = 0; k < cells - baseCells; k++) {
    if (tree[leaves + splits[k]] < tree[1] * threshold) {
      int node = 1;
      while (node < leaves) node = 2 * node + (tree[2 * node] < tree[node]);
      changed |= splits[k] != node - leaves;
      splits[k] = node - leaves;
    }
    int cell = splits[k], created = baseCells + k;
    split(cell, created);
    u[cell] -= u[created];
    setKey(leaves + created, key(created, u, scale));
    setKey(leaves + cell, key(cell, u, scale));
  }
  return changed;
}

static void regenerate(void) {
  for (int k = cells - baseCells - 1; k >= 0; k--) counts[splits[k]] += counts[baseCells + k];
  for (int j = 0; j < cells; j++) estimates[j] += rate * period * ((double)counts[j] / period - estimates[j]);
  memset(counts, 0, cells * sizeof *counts);
  Cells old = now;
  if (!chooseSplits()) return;
  double oldTheta[MOST_CELLS][A], oldEstimates[MOST_CELLS];
  memcpy(oldTheta, theta, cells * sizeof *theta);
  memcpy(oldEstimates, estimates, cells * sizeof *estimates);
  for (int cell = 0, former = 0; cell >= 0; cell = now.neighbour[cell]) {
    if (old.from[former] == now.from[cell]) estimates[cell] = oldEstimates[former];
    double sum[A] = {0}, overlaps = 0;
    for (int from = now.from[cell], to; from < now.to[cell]; from = to, overlaps++) {
      to = old.to[former] < now.to[cell] ? old.to[former] : now.to[cell];
      for (int a = 0; a < A; a++) sum[a] += oldTheta[former][a];
      if (former != cell) for (int s = from; s < to; s++) cellOf[s] = cell;
      if (to == old.to[former]) former = old.neighbour[former];
    }
    for (int a = 0; a < A; a++) theta[cell][a] = sum[a] / overlaps;
  }
}

int main(void) {
  states = input(), cells = input(), baseCells = input(), period = input(), rate = input(), threshold = input();
  const double gamma = input(), epsilon = input(), stepSize = input(), waitScale = 1 / log1p(-epsilon);
  long steps = input();
  int state = input(), action = input();
  double step = stepSize / input(), total = 0;
  long wait = input();
  stream = readStream();
  for (int j = 0; j < baseCells; j++) base.from[j] = input(), base.to[j] = input(), base.neighbour[j] = input();
  now = base;
  for (int k = 0; k < cells - baseCells; k++) split(splits[k] = input(), baseCells + k);
  Pair *pairs = malloc(sizeof *pairs * states * A);
  for (int i = 0; i < states * A; i++) pairs[i].next = input(), pairs[i].reward = input();
  cellOf = malloc(sizeof *cellOf * states);
  for (int j = 0; j < cells; j++) for (int s = now.from[j]; s < now.to[j]; s++) cellOf[s] = j;

  const double greedyStep = stepSize / (1 - epsilon + epsilon / A);
  clock_t start = clock();
  for (; steps > 0; steps -= period) {
    int cell = cellOf[state];
    for (int t = 0; t < period; t++) {
      const Pair pair = pairs[state * A + action];
      const int nextCell = cellOf[pair.next];
      const double *row = theta[nextCell];
      double best, nextStep = greedyStep;
      int tied, chosen = firstBest(row, &best, &tied);
      if (__builtin_expect(wait-- == 0 || tied > 1, 0)) {
        if (wait < 0) {
          wait = log(uniform(&stream) + 0x1p-33) * waitScale;
          chosen = uniform(&stream) * A;
        } else {
          int n = uniform(&stream) * tied;
          for (chosen = 0; row[chosen] != best || n-- > 0;) chosen++;
        }
        nextStep = stepSize / ((row[chosen] == best ? (1 - epsilon) / tied : 0) + epsilon / A);
      }
      theta[cell][action] = (1 - step) * theta[cell][action] + step * pair.reward + step * gamma * row[chosen];
      if (ADAPT) counts[cell]++;
      total += pair.reward;
      state = pair.next, cell = nextCell, action = chosen, step = nextStep;
    }
    if (ADAPT) regenerate();
  }
  report(start, total, 0);
}
