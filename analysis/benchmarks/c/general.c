// The yardstick for all other learners: one scalar C loop, which the compiler fits to each by these macros.
//   A           the number of actions
//   RULE        0 for SARSA, 1 for Q-learning, 2 for Expected SARSA
//   SUCCESSORS  of each pair of a model; 0 for MountainCar
//   ESTIMATE    0 for fixed cells, 1 for the PASA cache, 2 for the error cache, 3 for tile coding, 4 for the forest
//   TRACES, WEIGHTED, BY_VISITS, BRANCH: 0 or 1
// It does the work of the module's loop, draw for draw. It reads a trial as doubles from standard input (see
// general-input.ts) and prints its seconds, its total reward and its episodes.
#include "common.h"

#define MOST_WEIGHTS 16384
#define MOST_ACTIVE 16
#define WEAKEST 1e-4
#define HAS_CELLS (ESTIMATE < 3)
#define HAS_CACHE (ESTIMATE == 1 || ESTIMATE == 2)

static Stream stream;
static double theta[MOST_WEIGHTS], counts[MOST_WEIGHTS], decay;
static int cells, active = 1;

// The world.
typedef struct { double reward, share[SUCCESSORS ? SUCCESSORS - 1 : 0]; int next[SUCCESSORS]; } Pair;
static Pair *pairs;
static uint16_t *cellOf, spread[256];
static double position, velocity;
static int age;

static inline double clamp(double value, double least, double most) { return smaller(larger(value, least), most); }

static inline int atomOfCar(void) {
  const int across = (position + 1.2) / (0.6 + 1.2) * 256, up = (velocity + 0.07) / (0.07 + 0.07) * 256;
  return 2 * spread[across > 255 ? 255 : across] + spread[up > 255 ? 255 : up];
}

// Traces. Those of cells keep their own step size in `gain`, and those of features their freshness.
typedef struct { int slot; double eligibility, gain; } Trace;
static Trace traces[MOST_WEIGHTS];
static int live, placeOf[MOST_WEIGHTS];

static inline void traceCell(int slot, double step, double error) {
  for (int i = live - 1; i >= 0; i--) {
    Trace *trace = traces + i;
    if (trace->slot == slot || trace->eligibility < WEAKEST) *trace = traces[--live];
    else theta[trace->slot] += trace->gain * trace->eligibility * error, trace->eligibility *= decay;
  }
  theta[slot] += step * error;
  traces[live++] = (Trace){slot, decay, step};
}

static inline void traceFeatures(const int *features, int action, double step, double error) {
  for (int i = 0; i < active; i++) {
    const int slot = features[i] * A + action;
    if (placeOf[slot] >= live || traces[placeOf[slot]].slot != slot) placeOf[slot] = live++;
    traces[placeOf[slot]] = (Trace){slot, step, 1};
  }
  for (int i = live - 1; i >= 0; i--) {
    Trace *trace = traces + i;
    theta[trace->slot] += error * trace->eligibility;
    trace->eligibility *= decay;
    if ((trace->gain *= decay) < WEAKEST) *trace = traces[--live], placeOf[trace->slot] = i;
  }
}

#include "cache.h"
#include "forest.h"

static double shifts[MOST_ACTIVE][2];
static int tiles;

static inline void findFeatures(int state, double *point, int *features) {
  if (HAS_CELLS) {
    features[0] = cellOf[state];
    return;
  }
  point[0] = clamp((position + 1.2) / (0.6 + 1.2), 0, 1), point[1] = clamp((velocity + 0.07) / (0.07 + 0.07), 0, 1);
  if (ESTIMATE == 4) return findLeaves(point, features);
  for (int t = 0; t < active; t++) {
    const int across = point[0] * tiles + shifts[t][0], up = point[1] * tiles + shifts[t][1];
    features[t] = (t * (tiles + 1) + across) * (tiles + 1) + up;
  }
}

static inline double estimate(const int *features, int action) {
  if (HAS_CELLS) return theta[features[0] * A + action];
  double sum = 0;
  for (int i = 0; i < active; i++) sum += theta[features[i] * A + action];
  return sum;
}

typedef struct { int action; double chance, ahead; } Choice;
static double epsilon, waitScale;
static long wait;

static inline long drawWait(void) { return smaller(log(uniform(&stream) + 0x1p-33) * waitScale, 1e18); }

static inline __attribute__((always_inline)) Choice choose(const int *features) {
  double row[A];
  for (int a = 0; a < A; a++) row[a] = estimate(features, a);
  double best, greedyChance = 1 - epsilon + epsilon / A;
  int tied, chosen = firstBest(row, &best, &tied);
  double chance = greedyChance;
  if (__builtin_expect(wait-- == 0 || tied > 1, 0)) {
    if (wait < 0) wait = drawWait(), chosen = uniform(&stream) * A;
    else {
      int n = uniform(&stream) * tied;
      for (chosen = 0; row[chosen] != best || n-- > 0;) chosen++;
    }
    if (tied > 1) greedyChance = (1 - epsilon) / tied + epsilon / A;
    chance = row[chosen] == best ? greedyChance : epsilon / A;
  }
  double expected = 0;
  for (int a = 0; a < A; a++) expected += (row[a] == best ? greedyChance : epsilon / A) * row[a];
  return (Choice){chosen, chance, RULE == 0 ? row[chosen] : RULE == 1 ? best : expected};
}

static void readWorld(int states) {
  cellOf = malloc(sizeof *cellOf * states);
  for (int s = 0; s < states && HAS_CELLS; s++) cellOf[s] = input();
  for (int byte = 1; byte < 256; byte++) spread[byte] = spread[byte >> 1] * 4 + (byte & 1);
  if (!SUCCESSORS) position = input(), velocity = input();
  pairs = malloc(sizeof *pairs * states * A);
  for (int i = 0; i < states * A && SUCCESSORS; i++) {
    pairs[i].reward = input();
    for (int k = 0; k < SUCCESSORS - 1; k++) pairs[i].share[k] = input();
    for (int k = 0; k < SUCCESSORS; k++) pairs[i].next[k] = input();
  }
}

int main(void) {
  const int states = input();
  cells = input();
  const double gamma = input();
  decay = gamma * input();
  int state = input(), action = input(), features[MOST_ACTIVE], nextFeatures[MOST_ACTIVE];
  double chance = input(), total = 0, point[2], nextPoint[2];
  wait = input(), stream = readStream();
  readWorld(states);
  if (HAS_CACHE) readCache(states);
  if (ESTIMATE == 3) active = input(), tiles = input();
  for (int t = 0; t < active && ESTIMATE == 3; t++) shifts[t][0] = input(), shifts[t][1] = input();
  if (ESTIMATE == 4) readForest();
  // A stage has its length, its step size and its ε, and says whether the cells or features adapt after it.
  const int stageCount = input();
  double (*stages)[4] = malloc(sizeof *stages * stageCount);
  for (int i = 0; i < 4 * stageCount; i++) stages[i / 4][i % 4] = input();

  long episodes = 0;
  const clock_t start = clock();
  findFeatures(state, point, features);
  for (int stage = 0; stage < stageCount; stage++) {
    const double stepSize = stages[stage][1];
    const int explorationChanges = stage > 0 && stages[stage][2] != epsilon;
    epsilon = stages[stage][2], waitScale = 1 / log1p(-epsilon);
    if (explorationChanges) wait = drawWait();
    for (long t = stages[stage][0]; t > 0; t--) {
      double reward = -1, step = WEIGHTED ? stepSize / chance : stepSize;
      int next = 0, terminated = 0, ended = 0;
      if (SUCCESSORS) {
        const Pair *pair = pairs + state * A + action;
        const double drawn = SUCCESSORS > 1 ? uniform(&stream) : 0;
        int outcome = 0;
        for (int k = 0; k < SUCCESSORS - 1; k++) outcome += drawn >= pair->share[k];
        reward = pair->reward, next = pair->next[outcome];
      } else {
        velocity = clamp(velocity + ((action - 1) * 0.001 - 0.0025 * cos(3 * position)), -0.07, 0.07);
        position = clamp(position + velocity, -1.2, 0.6);
        if (position == -1.2 && velocity < 0) velocity = 0;
        terminated = position >= 0.5 && velocity >= 0, ended = ++age >= 200 || terminated;
        if (HAS_CELLS) next = atomOfCar();
      }
      Choice choice = {0};
      if (!terminated) findFeatures(next, nextPoint, nextFeatures), choice = choose(nextFeatures);
      const double ahead = choice.ahead, target = reward + gamma * ahead;
      if (ended) {
        position = -0.6 + 0.2 * uniform(&stream), velocity = age = 0, next = atomOfCar();
        findFeatures(next, nextPoint, nextFeatures), choice = choose(nextFeatures);
      }

      if (HAS_CACHE) features[0] = visitCache(state, action, target);
      const int slot = features[0] * A + action;
      if (BY_VISITS) step = larger(step, 1 / ++counts[slot]);
      if (!HAS_CELLS) traceFeatures(features, action, step, target - estimate(features, action));
      else if (TRACES) traceCell(slot, step, target - theta[slot]);
      else theta[slot] = (1 - step) * theta[slot] + step * reward + step * gamma * ahead;
      if (ESTIMATE == 4) visitForest(features, point, action, step, ended);
      if (ended) live = 0, episodes++;
      total += reward;
      state = next, action = choice.action, chance = choice.chance;
      for (int i = 0; i < (HAS_CELLS ? 1 : active); i++) features[i] = nextFeatures[i];
      if (ESTIMATE == 4) point[0] = nextPoint[0], point[1] = nextPoint[1];
    }
    if (HAS_CACHE && stages[stage][3]) fadeScores();
    if (ESTIMATE == 4 && stages[stage][3]) adaptForest(), findLeaves(point, features);
  }
  report(start, total, episodes);
}
