// The cache of states, for general.c.
static Stream cacheStream;
static uint16_t *baseCellOf;
static double scores[MOST_WEIGHTS];
static int baseCells, seats, holders[MOST_WEIGHTS], periods, lastHalving;

static void readCache(int states) {
  baseCells = input(), seats = cells - baseCells, cacheStream = readStream();
  baseCellOf = memcpy(malloc(sizeof *cellOf * states), cellOf, sizeof *cellOf * states);
  memset(holders, -1, sizeof holders);
}

// Returns the state's cell after the visit.
static inline int visitCache(int state, int action, double target) {
  const int cell = cellOf[state];
  const double surplus = larger(target - theta[baseCellOf[state] * A + action], 0);
  const double worth = ESTIMATE == 1 ? 1 : surplus * surplus;
  if (cell >= baseCells) scores[cell - baseCells] += worth;
  if (cell >= baseCells || worth == 0) return cell;
  int lowest = uniform(&cacheStream) * seats;
  double least = scores[lowest];
  for (int looked = 1, seat = lowest + 1; looked < 8; looked++, seat++) {
    seat = seat == seats ? 0 : seat;
    lowest = scores[seat] < least ? seat : lowest, least = smaller(scores[seat], least);
  }
  if (uniform(&cacheStream) * (least + worth) >= worth) return cell;
  const int seatCell = baseCells + lowest;
  scores[lowest] = least + worth;
  if (holders[lowest] >= 0) cellOf[holders[lowest]] = baseCellOf[holders[lowest]];
  holders[lowest] = state, cellOf[state] = seatCell;
  for (int a = 0; a < A; a++) theta[seatCell * A + a] = theta[cell * A + a], counts[seatCell * A + a] = 0;
  return seatCell;
}

static void fadeScores(void) {
  if (++periods - lastHalving < 0.03 * lastHalving) return;
  for (int seat = 0; seat < seats; seat++) scores[seat] *= 0.5;
  lastHalving = periods;
}
