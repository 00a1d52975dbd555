/** γ and ε in the paper's experiments, which are the defaults wherever there is one. */
export const DEFAULT_GAMMA = 0.98;
export const DEFAULT_EPSILON = 0.01;
