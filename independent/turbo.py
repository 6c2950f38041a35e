"""The LTE turbo code at K = 1024 (3GPP TS 36.212, 5.1.3.2), decoded by unscaled max-log-MAP. Arrays are [bit, frame]."""

import numpy as np

SIZE = 1024
CODED_BITS = 3 * SIZE + 12
INTERLEAVER = (31 * np.arange(SIZE) + 64 * np.arange(SIZE) ** 2) % SIZE

# A branch is the register (a, s1, s2, s3), newest bit first, where a is the input plus the feedback. It leaves the state
# of its last three bits for that of its first three. The feedback is 1 + D² + D³, and the parity 1 + D + D³.
BRANCHES = np.arange(16)
SOURCE, TARGET = BRANCHES & 7, BRANCHES >> 1
INPUT = (BRANCHES >> 3 ^ BRANCHES >> 1 ^ BRANCHES) & 1
PARITY = (BRANCHES >> 3 ^ BRANCHES >> 2 ^ BRANCHES) & 1


def constituent(data):
    """The parity bits, and the six tail bits that empty the register."""
    state, branches = np.zeros(data.shape[1], int), []
    for step in range(SIZE + 3):
        entering = (data[step] ^ state >> 1 ^ state) & 1 if step < SIZE else 0
        branches.append(entering << 3 | state)
        state = TARGET[branches[-1]]
    branches = np.array(branches)
    return PARITY[branches[:SIZE]], np.stack([INPUT[branches[SIZE:]], PARITY[branches[SIZE:]]], axis=1).reshape(6, -1)


def encode(data):
    """x z z′ for each data bit, then each encoder's tail."""
    (first, first_tail), (second, second_tail) = constituent(data), constituent(data[INTERLEAVER])
    return np.concatenate([np.stack([data, first, second], axis=1).reshape(3 * SIZE, -1), first_tail, second_tail])


def posterior(systematic, parity, tail):
    """BCJR with max in place of log-sum-exp. LLRs are positive for 0."""
    systematic, parity = np.concatenate([systematic, tail[0::2]]), np.concatenate([parity, tail[1::2]])
    metrics = -np.stack([np.zeros_like(parity), parity, systematic, systematic + parity], axis=1)
    label = 2 * INPUT + PARITY
    at_zero = np.full((8, parity.shape[1]), -np.inf)
    at_zero[0] = 0

    forward = [at_zero]
    for metric in metrics:
        paths = forward[-1][SOURCE] + metric[label]
        forward.append(np.maximum(paths[0::2], paths[1::2]))
    backward, llrs = at_zero, np.empty_like(parity)
    for step in reversed(range(SIZE + 3)):
        onward = backward[TARGET] + metrics[step][label]
        paths = forward[step][SOURCE] + onward
        llrs[step] = paths[INPUT == 0].max(axis=0) - paths[INPUT == 1].max(axis=0)
        backward = np.maximum(onward[:8], onward[8:])
    return llrs[:SIZE]


def bit_error_rates(llrs, data, iterations: int = 5):
    """Each frame's BER after decoding. To save time, a frame is left alone once an iteration has made it right."""
    rates, wrong = np.zeros(data.shape[1]), np.arange(data.shape[1])
    prior = np.zeros(data.shape)
    for _ in range(iterations):
        systematic, first, second = (llrs[i : 3 * SIZE : 3] for i in range(3))
        passed_on = (posterior(systematic + prior, first, llrs[-12:-6]) - prior)[INTERLEAVER]
        decided = posterior(passed_on, second, llrs[-6:])
        prior[INTERLEAVER] = decided - passed_on
        rates[wrong] = ((decided < 0) != data[INTERLEAVER]).mean(axis=0)
        kept = rates[wrong] > 0
        wrong, llrs, data, prior = wrong[kept], llrs[:, kept], data[:, kept], prior[:, kept]
        if not kept.any():
            break
    return rates
