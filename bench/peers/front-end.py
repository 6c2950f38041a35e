"""Peak cancellation or a memory polynomial on a closed loop of OFDM, vectorised in NumPy and SciPy, in complex64.

usage: front-end.py cancel|convolve|polynomial PROCESSES SECONDS
Prints the symbols a second, and the median PAPR of a symbol as proof of the work.
"""
import json
import multiprocessing
import os
import sys
import time

# Each process has one core, and so takes no threads for its matrix product.
os.environ["OPENBLAS_NUM_THREADS"] = "1"

import numpy as np
import scipy.fft
import scipy.signal

SUBCARRIERS, POINTS, SYMBOLS = 256, 1024, 32
LEVEL, TAPS, PASSES = 10 ** (6 / 20), 255, 2
ORDERS, DELAYS, DRIVE = 5, 4, 10 ** (-8 / 20)

OFFSETS = np.arange(TAPS) - TAPS // 2
PULSE = (np.sinc(SUBCARRIERS / POINTS * OFFSETS) * np.kaiser(TAPS, 5)).astype(np.float32)
WEIGHTS = np.array([[(-0.3) ** q * (-0.2) ** k + 0.01j for k in range(ORDERS)] for q in range(DELAYS)], np.complex64)
QPSK = (np.array([1 + 1j, 1 - 1j, -1 + 1j, -1 - 1j]) / np.sqrt(2 * SUBCARRIERS)).astype(np.complex64)


def peaks_of(x):
    power = x.real**2 + x.imag**2
    over = np.flatnonzero(power > LEVEL**2)
    peaks = over[(power[over] > power[over - 1]) & (power[over] >= power[(over + 1) % x.size])]
    return peaks, x[peaks] * (1 - LEVEL / np.sqrt(power[peaks])).astype(np.float32)


def subtract_round_the_loop(x, padded):
    x -= padded[TAPS // 2 : -(TAPS // 2)]
    x[: TAPS // 2] -= padded[-(TAPS // 2) :]
    x[-(TAPS // 2) :] -= padded[: TAPS // 2]


def convolve(x):
    for _ in range(PASSES):
        peaks, excess = peaks_of(x)
        impulses = np.zeros_like(x)
        impulses[peaks] = excess
        subtract_round_the_loop(x, scipy.signal.oaconvolve(impulses, PULSE))
    return x


def cancel(x):
    for _ in range(PASSES):
        peaks, excess = peaks_of(x)
        # Peaks a whole stride apart in the list have no sample in common, so each such set is one indexed subtraction.
        stride = int(np.max(np.searchsorted(peaks, peaks + TAPS) - np.arange(peaks.size)))
        padded = np.zeros(x.size + TAPS - 1, np.complex64)
        windows = np.lib.stride_tricks.sliding_window_view(padded, TAPS, writeable=True)
        for first in range(stride):
            windows[peaks[first::stride]] += excess[first::stride, None] * PULSE
        subtract_round_the_loop(x, padded)
    return x


def polynomial(x):
    x *= DRIVE
    r = np.abs(x)
    terms = np.empty((ORDERS, x.size), np.complex64)
    terms[0] = x / np.maximum(r, 1)
    r = np.minimum(r, 1)
    for k in range(1, ORDERS):
        np.multiply(terms[k - 1], r, out=terms[k])
    return sum(np.roll(branch, q) for q, branch in enumerate(WEIGHTS @ terms))


def work(seed):
    random, step = np.random.default_rng(seed), globals()[sys.argv[1]]
    spectrum, paprs = np.zeros((SYMBOLS, POINTS), np.complex64), []
    began = time.perf_counter()
    while time.perf_counter() - began < float(sys.argv[3]):
        spectrum[:, np.arange(SUBCARRIERS) - SUBCARRIERS // 2] = QPSK[random.integers(4, size=(SYMBOLS, SUBCARRIERS))]
        y = step(scipy.fft.ifft(spectrum, norm="forward").ravel()).reshape(SYMBOLS, POINTS)
        power = y.real**2 + y.imag**2
        paprs.append(power.max(axis=1) / power.mean(axis=1))
    return len(paprs) * SYMBOLS / (time.perf_counter() - began), np.concatenate(paprs)


if __name__ == "__main__":
    with multiprocessing.Pool(int(sys.argv[2])) as pool:
        rates, paprs = zip(*pool.map(work, range(int(sys.argv[2]))))
    print(json.dumps({"rate": sum(rates), "check": 10 * np.log10(float(np.median(np.concatenate(paprs))))}))
