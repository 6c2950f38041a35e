"""The per-sample CCDF and Welch's spectrum of a cf32 file, in NumPy and SciPy.

usage: recording.py FILE PROCESSES SECONDS
Prints the samples a second, and the level exceeded by 1% of them as proof of the work. It reads the file once, and takes no hash.
"""
import json
import multiprocessing
import os
import sys
import time

import numpy as np
import scipy.signal

path = sys.argv[1]
CHUNK = 2**18
BINS = 20000


def work(start):
    x = np.fromfile(path, np.complex64, CHUNK, offset=8 * start)
    power = x.real**2 + x.imag**2
    bins = np.clip(1000 * np.log10(power + 1e-30) + BINS / 2 + 0.5, 0, BINS - 1).astype(np.int32)
    _, density = scipy.signal.welch(x, nperseg=1024, detrend=False, return_onesided=False)
    return np.bincount(bins, minlength=BINS), power.sum(dtype=np.float64), density


if __name__ == "__main__":
    samples = os.path.getsize(path) // 8
    with multiprocessing.Pool(int(sys.argv[2])) as pool:
        began = time.perf_counter()
        counts, energy, density = (sum(column) for column in zip(*pool.map(work, range(0, samples, CHUNK))))
        seconds = time.perf_counter() - began
    level = (np.searchsorted(np.cumsum(counts), 0.99 * samples) - BINS / 2) / 100 - 10 * np.log10(energy / samples)
    print(json.dumps({"rate": samples / seconds, "check": level}))
