// The forest on a box of two axes, for general.c.
#define MOST_LEAVES 512
#define MOST_VISITS 128

typedef struct { double cut; int below, axis; } Node;
typedef struct {
  Node nodes[2 * MOST_LEAVES];
  double low[2 * MOST_LEAVES][2], high[2 * MOST_LEAVES][2];
  int parent[2 * MOST_LEAVES], nodeOf[MOST_LEAVES], leaves, capacity;
} Tree;
typedef struct { double point[2], step; int action; } Visit;
typedef struct { double visits; int leaf, upper; } Ranked;

static Tree trees[MOST_ACTIVE];
static Visit recent[MOST_VISITS];
static double visits[MOST_WEIGHTS], plannedSteps, period;
static long forestSteps, episodeStart;

static void placeLeaf(Tree *tree, int leaf, int node) { tree->nodes[node].below = ~leaf, tree->nodeOf[leaf] = node; }

static void cutBox(Tree *tree, int node) {
  const Node cutting = tree->nodes[node];
  for (int child = cutting.below; child < cutting.below + 2; child++) {
    memcpy(tree->low[child], tree->low[node], sizeof *tree->low);
    memcpy(tree->high[child], tree->high[node], sizeof *tree->high);
    tree->parent[child] = node, tree->nodes[child].axis = !cutting.axis;
  }
  tree->high[cutting.below][cutting.axis] = tree->low[cutting.below + 1][cutting.axis] = cutting.cut;
}

static void splitLeaf(Tree *tree, int leaf, int upper, int children) {
  const int node = tree->nodeOf[leaf], axis = tree->nodes[node].axis;
  tree->nodes[node] = (Node){(tree->low[node][axis] + tree->high[node][axis]) / 2, children, axis};
  cutBox(tree, node);
  placeLeaf(tree, leaf, children), placeLeaf(tree, upper, children + 1);
}

static void readForest(void) {
  active = input(), plannedSteps = input(), period = input();
  for (Tree *tree = trees; tree < trees + active; tree++) {
    tree->capacity = input(), tree->leaves = input();
    for (int axis = 0; axis < 2; axis++) tree->low[0][axis] = input(), tree->high[0][axis] = tree->low[0][axis] + 2;
    for (int node = 0; node < 2 * tree->leaves - 1; node++) {
      Node *read = tree->nodes + node;
      read->cut = input(), read->below = input(), read->axis = input();
      if (read->below < 0) tree->nodeOf[~read->below] = node;
      else cutBox(tree, node);
    }
  }
}

static inline void findLeaves(const double *point, int *features) {
  for (int t = 0; t < active; t++) {
    const Node *nodes = trees[t].nodes, *node = nodes;
    for (int axis = nodes->axis; node->below > 0; axis = !axis) node = nodes + node->below + (point[axis] >= node->cut);
    features[t] = ~node->below * active + t;
  }
}

static inline void visitForest(const int *features, const double *point, int action, double step, int ended) {
  recent[forestSteps % MOST_VISITS] = (Visit){{point[0], point[1]}, step, action};
  if (++forestSteps % 3 == 0) for (int t = 0; t < active; t++) visits[features[t]]++;
  if (ended) episodeStart = forestSteps;
}

static int busiestFirst(const void *one, const void *other) {
  const Ranked *a = one, *b = other;
  return a->visits > b->visits ? -1 : a->visits < b->visits ? 1 : a->leaf - b->leaf;
}

static void halveFeature(int feature, int upper) {
  memcpy(theta + upper * A, theta + feature * A, A * sizeof *theta);
  visits[upper] = visits[feature] /= 2;
}

static void mergeFeatures(int lower, int upper) {
  visits[lower] += visits[upper];
  const double share = visits[lower] > 0 ? visits[upper] / visits[lower] : 0.5;
  for (int a = 0; a < A; a++) theta[lower * A + a] += share * (theta[upper * A + a] - theta[lower * A + a]);
}

static void reshape(int t, double grown) {
  Tree *tree = trees + t;
  Ranked leaves[MOST_LEAVES], twins[MOST_LEAVES];
  const int count = tree->leaves;
  int pairs = 0;
  for (int leaf = 0; leaf < count; leaf++) {
    leaves[leaf] = (Ranked){visits[leaf * active + t], leaf, 0};
    const int node = tree->nodeOf[leaf], upper = ~tree->nodes[node + 1].below;
    if (count < tree->capacity || node % 2 == 0 || upper < 0) continue;
    twins[pairs++] = (Ranked){leaves[leaf].visits + visits[upper * active + t], leaf, upper};
  }
  qsort(leaves, count, sizeof *leaves, busiestFirst), qsort(twins, pairs, sizeof *twins, busiestFirst);
  for (int i = 0; i < count; i++) {
    const int leaf = leaves[i].leaf, feature = leaf * active + t, node = tree->nodeOf[leaf], axis = tree->nodes[node].axis;
    if (tree->high[node][axis] - tree->low[node][axis] <= 3.0 / 65536) continue;
    if (tree->leaves < grown * tree->capacity) {
      const int upper = tree->leaves++;
      splitLeaf(tree, leaf, upper, 2 * upper - 1), halveFeature(feature, upper * active + t);
      continue;
    }
    if (!pairs || visits[feature] < larger(3 * twins[pairs - 1].visits, 16)) return;
    const Ranked quietest = twins[--pairs];
    const int children = tree->nodeOf[quietest.leaf], freed = ~tree->nodes[children + 1].below;
    placeLeaf(tree, quietest.leaf, tree->parent[children]), splitLeaf(tree, leaf, freed, children);
    mergeFeatures(quietest.leaf * active + t, quietest.upper * active + t);
    halveFeature(feature, quietest.upper * active + t);
  }
}

// The traces are rebuilt from the visits behind them.
static void adaptForest(void) {
  for (int t = 0; t < active; t++) reshape(t, 0.25 + 0.75 * sqrt(smaller(1, forestSteps / (0.3 * plannedSteps))));
  const double kept = pow(0.5, smaller(1, period / (0.2 * forestSteps)));
  for (int feature = 0; feature < cells; feature++) visits[feature] *= kept;
  live = 0;
  for (long step = larger(episodeStart, forestSteps - floor(log(WEAKEST) / log(decay))); step < forestSteps; step++) {
    const Visit *visit = recent + step % MOST_VISITS;
    int features[MOST_ACTIVE];
    findLeaves(visit->point, features), traceFeatures(features, visit->action, visit->step, 0);
  }
}
