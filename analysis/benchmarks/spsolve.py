"""The yardstick for the lattices: SciPy's spsolve on a model that scipy.ts wrote. Usage: FOLDER JOB GAMMA."""
import json
import sys
import time

import numpy as np
from scipy import sparse
from scipy.sparse.linalg import spsolve

folder, job, gamma = sys.argv[1], sys.argv[2], float(sys.argv[3])
offsets, targets = (np.fromfile(f"{folder}/{name}", np.int32) for name in ("offsets", "next"))
probability, reward = (np.fromfile(f"{folder}/{name}") for name in ("probability", "reward"))
states = int(targets.max()) + 1
actions = len(reward) // states
by_pair = sparse.csr_matrix((probability, targets, offsets), shape=(len(reward), states))
identity = sparse.identity(states, format="csr")


def timed(work):
    start = time.process_time()
    result = work()
    return result, time.process_time() - start


def uniform_policy():
    moves = sum(by_pair[action::actions] for action in range(actions)) / actions
    return moves, reward.reshape(states, actions).mean(axis=1)


def values():
    moves, paid = uniform_policy()
    system = (identity - gamma * moves).tocsc()
    x, seconds = timed(lambda: spsolve(system, paid))
    return x[0], seconds


def stationary():
    """Fixes the share of state 0, which keeps the system sparse."""
    moves, paid = uniform_policy()
    system = (identity - moves).T.tocsc()[1:, 1:]
    inflow = moves[0, 1:].toarray().ravel()
    x, seconds = timed(lambda: spsolve(system, inflow))
    return (paid[0] + x @ paid[1:]) / (1 + x.sum()), seconds


def policy_iteration(discount):
    """Without a discount, the gain takes the place of state 0's bias, which is 0."""
    first_pairs = actions * np.arange(states)
    pairs = first_pairs + reward.reshape(states, actions).argmax(axis=1)
    while True:
        system = (identity - discount * by_pair[pairs]).tocsc()
        if discount == 1:
            system = sparse.hstack([np.ones((states, 1)), system[:, 1:]], format="csc")
        x = spsolve(system, reward[pairs])
        answer = x[0]
        if discount == 1:
            x[0] = 0
        q = reward + discount * (by_pair @ x)
        best = first_pairs + q.reshape(states, actions).argmax(axis=1)
        is_better = q[best] > q[pairs] + 1e-12 * np.abs(x).max()
        if not is_better.any():
            return answer
        pairs = np.where(is_better, best, pairs)


def peak_bytes():
    """Linux only. Its getrusage would start from the parent's peak."""
    try:
        with open("/proc/self/status") as status:
            return 1024 * next(int(line.split()[1]) for line in status if line.startswith("VmHWM"))
    except OSError:
        return None


JOBS = {
    "values": values,
    "stationary": stationary,
    "discounted": lambda: timed(lambda: policy_iteration(gamma)),
    "average": lambda: timed(lambda: policy_iteration(1)),
}
answer, seconds = JOBS[job]()
print(json.dumps({"answer": answer, "seconds": seconds, "bytes": peak_bytes()}))
