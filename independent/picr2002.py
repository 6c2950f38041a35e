"""Sathananthan and Tellambura 2002: PAR and PICR of BPSK words. Every value is exact, by enumeration."""

from itertools import permutations

import numpy as np

from common import Estimate, all_words, ofdm_papr_db, power, to_db


def par_db(words):
    return ofdm_papr_db(1.0 - 2 * words, oversampling=4)


def picr_db(words, offset: float):
    """Eqs. 4 to 6: max over k of |Σ_{l≠k} S_{l−k}·c_l|² / |S_0·c_k|²."""
    size = words.shape[1]
    shift = np.arange(size)[:, None] - np.arange(size) + offset
    leakage = np.sin(np.pi * shift) / (size * np.sin(np.pi * shift / size)) * np.exp(1j * np.pi * (1 - 1 / size) * shift)
    interference = (1.0 - 2 * words) @ (leakage * (1 - np.eye(size)))
    return to_db(power(interference).max(axis=1) / power(leakage[0, 0]))


def golay(order: int):
    """Eq. 9: Σ x_π(k)·x_π(k+1), plus any affine function of the `order` binary digits x of the position."""
    digits = all_words(order)
    affine = all_words(order + 1) @ np.vstack([digits.T, np.ones(2**order, int)])
    paths = [(digits[:, path[:-1]] * digits[:, path[1:]]).sum(axis=1) for path in permutations(range(order))]
    return np.unique(np.vstack([(affine + path) % 2 for path in paths]), axis=0)


def repeated(words):
    """(a, −a) on adjacent subcarriers."""
    return np.stack([words, 1 - words], axis=-1).reshape(len(words), -1)


def largest_swap(words) -> float:
    """The most by which a word with a lower PICR than another at ε = 0.1 has a higher one at ε = 0.05."""
    first, second = picr_db(words, 0.1).round(6), picr_db(words, 0.05)
    ranked = second[np.lexsort((second, first))]
    return (np.maximum.accumulate(ranked) - ranked).max()


def values():
    short, long = all_words(4), all_words(16)
    for i, word in enumerate(short):
        name = "".join(map(str, word))
        yield f"PAR {name}", Estimate(par_db(short)[i])
        for offset in (0.05, 0.1):
            yield f"PICR {name} {offset}", Estimate(picr_db(short, offset)[i])

    codes = {
        "Uncoded": long,
        "Repetition": repeated(all_words(8)),
        "Golay": golay(4),
        "Golay repetition": repeated(golay(3)),
        "Under 4 and −12 dB": long[(par_db(long) < 4) & (picr_db(long, 0.1) < -12)],
    }
    for name, words in codes.items():
        yield f"words {name}", Estimate(len(words))
        for criterion, db in (("PAR", par_db(words)), ("PICR", picr_db(words, 0.1))):
            yield f"largest {criterion} {name}", Estimate(db.max())
            yield f"mean {criterion} {name}", Estimate(db.mean())

    yield "swap 4", Estimate(largest_swap(short))
    yield "swap 16", Estimate(largest_swap(long))
