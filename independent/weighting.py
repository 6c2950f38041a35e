"""Akanda and Rao: parity codes with subcarrier weighting, at 6× oversampling, against each symbol's own mean power."""

import numpy as np

from common import Estimate, all_words, generator, in_batches, level_at, mean_of, ofdm_papr_db, qam16, random_bits

BITS_PER_POINT = {"bpsk": 1, "qpsk": 2, "16qam": 4}
MEAN_SYMBOLS = 40_500
TAIL_SYMBOLS = 162_000
# A multiple of 81 symbols holds whole 9×9 squares.
BATCH = 405
TAIL_LINKS = [("none", "none"), ("none", "gaussian"), ("none", "bartlett"), ("odd", "none"), ("odd", "chebyshev"), ("product", "none")]
TAIL_SIZES = [("bpsk", 128), ("qpsk", 16), ("qpsk", 64), ("16qam", 8), ("16qam", 64)]


def weightings(size: int):
    """Eqs. 47 to 53, with s = N/8 and h = 0.5. A PAPR does not depend on their scale."""
    n = np.arange(size)
    return {
        "none": np.ones(size),
        "bartlett": 0.01 + 1 - abs(n - size / 2) / (size / 2),
        "gaussian": np.exp(-((n - size / 2) ** 2) / (2 * (size / 8) ** 2)),
        "shannon": 0.01 + np.sinc((2 * n - size) / size),
        "half-sine": 0.01 + np.sin(np.pi * n / size),
        "raised-cosine": 0.01 + np.sin(np.pi * n / size) ** 2,
        "chebyshev": 0.01 + np.arcsin(0.5 * n / size),
        "trapezoid": 0.01 + np.minimum(1, np.minimum(n, size - 1 - n) / (size / 4 - 1)),
    }


def with_parity(bits, axis: int, odd: bool = False):
    return np.concatenate([bits, (bits.sum(axis, keepdims=True) + odd) % 2], axis)


def random_words(rng, code: str, count: int, length: int):
    """3 data bits and then their parity, or squares of 8×8 data bits with even parities, row by row and back to back."""
    if code == "none":
        return random_bits(rng, count, length)
    if code == "product":
        stream = with_parity(with_parity(random_bits(rng, count * length // 81, 8, 8), 2), 1)
    else:
        stream = with_parity(random_bits(rng, count * length // 4, 3), 1, code == "odd")
    return stream.reshape(count, length)


def every_word(code: str, length: int):
    if code == "none":
        return all_words(length)
    return with_parity(all_words(3 * length // 4).reshape(-1, 3), 1, code == "odd").reshape(-1, length)


def paprs_db(words, modulation: str, weights):
    if modulation == "16qam":
        points = qam16(words)
    else:
        signs = 1.0 - 2 * words
        points = signs if modulation == "bpsk" else signs[:, 0::2] + 1j * signs[:, 1::2]
    return ofdm_papr_db(points * weights, oversampling=6)


def sample(modulation: str, size: int, code: str, weighting: str, count: int):
    rng, weights = generator(modulation, size, code, weighting, count), weightings(size)[weighting]
    length = size * BITS_PER_POINT[modulation]
    return in_batches(lambda rows: paprs_db(random_words(rng, code, rows, length), modulation, weights), count, BATCH)


def values():
    for modulation, bits in BITS_PER_POINT.items():
        for size in (8, 16, 32, 64, 128):
            for code in ("none", "odd", "even", "product"):
                for weighting, weights in weightings(size).items():
                    name = f"{modulation} {size} {code} {weighting}"
                    if size * bits <= 16 and code != "product":
                        db = paprs_db(every_word(code, size * bits), modulation, weights)
                        yield f"largest {name}", Estimate(db.max())
                        yield f"mean {name}", Estimate(db.mean())
                    else:
                        yield f"mean {name}", mean_of(sample(modulation, size, code, weighting, MEAN_SYMBOLS))

    for modulation, size in TAIL_SIZES:
        for code, weighting in TAIL_LINKS:
            db = sample(modulation, size, code, weighting, TAIL_SYMBOLS)
            yield f"1e-3 {modulation} {size} {code} {weighting}", level_at(db, 1e-3)
