"""The CCDF job in SciPy, single precision, a process for each core.

usage: ccdf.py SUBCARRIERS POINTS BITS_PER_SYMBOL SECONDS
Prints the symbols a second over all cores, and the median PAPR as proof of the work.
"""
import json
import multiprocessing
import os
import sys
import time

import numpy as np
import scipy.fft

subcarriers, points, bits_per_symbol = map(int, sys.argv[1:4])
seconds = float(sys.argv[4])
BINS = 6000


def work(seed):
    side = 2 ** (bits_per_symbol // 2)
    levels = np.arange(1 - side, side, 2)
    constellation = (levels[:, None] + 1j * levels).ravel().astype(np.complex64)
    batch = max(1, 2**17 // points)  # a batch that stays in the cache
    random = np.random.default_rng(seed)
    histogram = np.zeros(BINS, np.int64)
    start = time.perf_counter()
    while time.perf_counter() - start < seconds:
        data = constellation[random.integers(0, side * side, (batch, subcarriers), np.uint16)]
        signal = scipy.fft.ifft(data, points, norm="forward")
        power = signal.real**2 + signal.imag**2
        papr_db = 10 * np.log10(power.max(axis=1) / power.mean(axis=1))
        histogram += np.bincount(np.rint(100 * papr_db).astype(int), minlength=BINS)
    return histogram, histogram.sum() / (time.perf_counter() - start)


if __name__ == "__main__":
    with multiprocessing.Pool() as pool:
        histograms, rates = zip(*pool.map(work, range(os.cpu_count())))
    seen = np.cumsum(sum(histograms))
    print(json.dumps({"rate": sum(rates), "check": int(np.searchsorted(seen, seen[-1] / 2)) / 100}))
