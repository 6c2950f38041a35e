"""What the five computations share: estimates with a standard error, constellations and OFDM."""

import zlib
from functools import cache
from typing import Callable, NamedTuple

import numpy as np
from scipy import fft
from scipy.stats import binom


class Estimate(NamedTuple):
    value: float
    standard_error: float = 0.0


def generator(*name) -> np.random.Generator:
    """A random stream that depends on its name alone, so that no value depends on what ran before it."""
    return np.random.default_rng(zlib.crc32(repr(name).encode()))


def to_db(ratio):
    return 10 * np.log10(ratio)


def from_db(db):
    return 10 ** (db / 10)


def power(signal):
    return signal.real**2 + signal.imag**2


def in_batches(draw: Callable[[int], np.ndarray], count: int, batch: int = 500) -> np.ndarray:
    """Joins the rows of draw(batch) until there are `count`."""
    return np.concatenate([draw(min(batch, count - done)) for done in range(0, count, batch)])


def mean_of(samples) -> Estimate:
    return Estimate(np.mean(samples), np.std(samples, ddof=1) / np.sqrt(len(samples)))


def level_at(samples, probability: float) -> Estimate:
    """The level that a share `probability` of the samples exceed. Its error is that of the exact bootstrap."""
    descending = np.sort(samples)[::-1]
    weights = binom.pmf(np.arange(len(samples)), len(samples), probability)
    variance = weights @ (descending - weights @ descending) ** 2
    return Estimate(descending[round(probability * len(samples))], np.sqrt(variance))


def error_rate(draw: Callable[[int], np.ndarray], precision: float, most: int, batch: int = 500) -> Estimate:
    """The mean of frames' BERs, to a relative standard error of `precision` or from `most` frames.

    Errors come in bursts, so the standard error is from the spread between frames. At least a fifth of `most` are drawn,
    so that rare bursts are in that spread.
    """
    rates = np.empty(0)
    while len(rates) < most:
        rates = np.concatenate([rates, in_batches(draw, most // 5, batch)])
        if 0 < mean_of(rates).standard_error <= precision * rates.mean():
            break
    return mean_of(rates)


def required_snr(ber_at: Callable[[float], Estimate], target: float, start_db: float, step_db: float) -> Estimate:
    """Where log BER, taken as linear between the points of a grid, crosses the target. `start_db` only saves time."""
    point = cache(lambda index: ber_at(start_db + index * step_db))
    index = 0
    while point(index).value <= target:
        index -= 1
    while point(index + 1).value > target:
        index += 1
    before, after = point(index), point(index + 1)
    if after.value == 0:
        return Estimate(start_db + (index + 0.5) * step_db, step_db / np.sqrt(12))
    fall = np.log(before.value / after.value)
    share = np.log(before.value / target) / fall
    error = np.hypot((1 - share) * before.standard_error / before.value, share * after.standard_error / after.value)
    return Estimate(start_db + (index + share) * step_db, step_db * error / fall)


def random_bits(rng, *shape):
    return rng.integers(0, 2, shape, dtype=np.int8)


def all_words(length: int):
    """Every binary word, a row each, in counting order."""
    return ((np.arange(2**length)[:, None] >> np.arange(length)[::-1]) & 1).astype(np.int8)


def complex_noise(rng, shape):
    """CN(0, 1)."""
    return rng.standard_normal((*shape, 2)).view(complex)[..., 0] * np.sqrt(0.5)


# The points of the bit pairs 00, 01, 10 and 11.
QPSK = {"natural": np.array([1, 1j, -1, -1j]), "gray": np.array([1, 1j, -1j, -1])}


def qpsk(bits, labelling: str):
    return QPSK[labelling][2 * bits[..., 0::2] + bits[..., 1::2]]


def qpsk_decisions(received, labelling: str):
    quadrant = np.rint(np.angle(received) / (np.pi / 2)).astype(int) % 4
    pair = quadrant if labelling == "natural" else quadrant ^ (quadrant >> 1)
    return np.stack([pair >> 1, pair & 1], axis=-1).reshape(*received.shape[:-1], -1)


def qam16(bits):
    """Gray 16-QAM: with x = 1 − 2b, (x0·(2 − x1) + j·x2·(2 − x3))/√10."""
    x = 1.0 - 2 * bits
    return (x[..., 0::4] * (2 - x[..., 1::4]) + 1j * x[..., 2::4] * (2 - x[..., 3::4])) / np.sqrt(10)


def papr_db(signal):
    """Each row's peak power over its own mean power."""
    instantaneous = power(signal)
    return to_db(instantaneous.max(axis=-1) / instantaneous.mean(axis=-1))


def ofdm_papr_db(points, oversampling: int):
    return papr_db(fft.ifft(points, oversampling * points.shape[-1]))
