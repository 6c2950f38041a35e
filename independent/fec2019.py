"""Sandoval, Poitau and Gagnon 2019, on codes and PAPR: no oversampling, one codeword a symbol, SNR as Es/N0."""

import numpy as np
from scipy import fft
from scipy.optimize import brentq
from scipy.stats import norm

from common import (
    Estimate, all_words, complex_noise, from_db, generator, in_batches, level_at, mean_of, ofdm_papr_db, power, qpsk,
    qpsk_decisions, random_bits, required_snr, to_db,
)  # fmt: skip
from convolutional import Code

# Table V with its two misprints corrected, and the SNR that Table VII prints, where the search for a BER of 1e-3 starts.
TABLED = {
    "5 7": 7.98, "15 17": 7.95, "23 35": 7.95, "53 75": 7.49, "133 171": 7.29, "247 371": 6.96,
    "5 7 7 7": 5.88, "13 15 15 17": 5.21, "25 27 33 37": 5.25,
    "53 67 71 75": 4.83, "135 135 147 163": 5.05, "235 275 313 357": 4.56,
    "7 7 5 5 5 7 7 7": 3.52, "17 17 13 13 13 15 15 17": 3.18, "37 33 25 25 35 33 27 37": 2.81,
    "57 73 51 65 75 47 67 57": 2.35, "153 111 165 173 135 135 147 137": 2.58, "275 275 253 371 331 235 313 357": 2.45,
}  # fmt: skip
MISPRINTED = ["27 33 25 25 35 33 25 25", "275 275 253 371 331 235 213 357"]
FIGURES_7_AND_8 = ["1 3 7 3", "1 5 7 3 1 5 3 7", "1 3 5 7", "5 5 7 7", "7 7 7 7"]
HAMMING = ["1000101", "0100111", "0010110", "0001011"]
SYMBOLS_AT_1E4 = 400_000
SYMBOLS_AT_1E3 = 100_000
LAMBDA_SYMBOLS = 10_000
BITS_A_POINT = 2_048_000


def convolutional_points(generators: str, labelling: str):
    code, rng = Code(generators), generator(generators, labelling)
    return lambda count: qpsk(code.encode(random_bits(rng, count, 512 // code.outputs)), labelling)


def repetition_points(scheme: str, repetitions: int, modulation: str):
    """512 subcarriers. MCR inverts each word's last bit. The interleaver has a word in each row, and is read by columns."""
    rng = generator(scheme, repetitions, modulation)

    def draw(count):
        length = 512 if modulation == "BPSK" else 1024
        words = random_bits(rng, count, length // repetitions, 1).repeat(repetitions, axis=2)
        if scheme.startswith("MCR"):
            words[..., -1] ^= 1
        bits = (words.swapaxes(1, 2) if scheme.endswith("Int") else words).reshape(count, length)
        return 2.0 * bits - 1 if modulation == "BPSK" else qpsk(bits, "natural")

    return draw


def papr_level(points, symbols: int, probability: float) -> Estimate:
    return level_at(in_batches(lambda count: ofdm_papr_db(points(count), oversampling=1), symbols), probability)


def peak_bound(name: str, points):
    """Eqs. 11 and 12: Λ = 1 + (2/N)·Σ|ρ[l]| of single symbols. Gives its mean in dB, and one symbol's deviation."""

    def draw(count):
        symbols = points(count)
        size = symbols.shape[1]
        correlation = fft.ifft(power(fft.fft(symbols, 2 * size)))[:, 1:size]
        return to_db(1 + 2 / size * abs(correlation).sum(axis=1))

    db = in_batches(draw, LAMBDA_SYMBOLS)
    yield f"lambda {name}", mean_of(db)
    yield f"lambda deviation {name}", Estimate(db.std(), mean_of((db - db.mean()) ** 2).standard_error / (2 * db.std()))


def coded_snr(generators: str, labelling: str) -> Estimate:
    code = Code(generators)
    data_bits = 512 // code.outputs

    def ber_at(snr_db):
        rng = generator(generators, labelling, snr_db)

        def draw(count):
            data = random_bits(rng, count, data_bits)
            received = qpsk(code.encode(data), labelling) + complex_noise(rng, (count, 256)) / np.sqrt(from_db(snr_db))
            return (code.decode(qpsk_decisions(received, labelling)) != data).mean(axis=1)

        return mean_of(in_batches(draw, BITS_A_POINT // data_bits))

    start_db = TABLED[generators] - (2.5 if labelling == "gray" else 0)
    return required_snr(ber_at, 1e-3, np.floor(2 * start_db) / 2, 0.5)


def uncoded_snr(labelling: str) -> Estimate:
    """With p = Q(√SNR), the BER is p under Gray labels and 1.5p − p² under natural ones."""
    p = 1e-3 if labelling == "gray" else brentq(lambda p: 1.5 * p - p * p - 1e-3, 0, 0.5)
    return Estimate(to_db(norm.isf(p) ** 2))


def block_correlation(words):
    """Eq. 15 for independent, equally likely BPSK words: E[x_i·x_{i+l}] summed over a word's positions, for l = 1 to η."""
    points, length = 2.0 * words - 1, words.shape[1]
    pairs = np.array([np.concatenate([first, second]) for first in points for second in points])
    return [(pairs[:, :length] * pairs[:, lag : lag + length]).sum(axis=1).mean() for lag in range(1, length + 1)]


def values():
    for repetitions in (4, 8):
        yield f"rho 1 repetition {repetitions}", Estimate(block_correlation(all_words(1).repeat(repetitions, 1))[0])
    hamming = all_words(4) @ np.array([list(map(int, row)) for row in HAMMING]) % 2
    yield "largest rho Hamming", Estimate(np.abs(block_correlation(hamming)).max())

    yield "papr OFDM BPSK", papr_level(repetition_points("RC", 1, "BPSK"), SYMBOLS_AT_1E3, 1e-3)
    # Adding the LLRs of 4 copies multiplies the SNR by 4.
    yield "snr gain repetition 4", Estimate(to_db(4))
    schemes = [(scheme, n, modulation) for n in (4, 8) for scheme in ("RC", "RC+Int", "MCR+Int") for modulation in ("BPSK", "QPSK")]
    for scheme, repetitions, modulation in [("RC", 2, "BPSK"), *schemes]:
        name, points = f"{scheme} {repetitions} {modulation}", repetition_points(scheme, repetitions, modulation)
        yield f"papr {name}", papr_level(points, SYMBOLS_AT_1E3, 1e-3)
        yield from peak_bound(name, points)

    for generators in [*TABLED, *MISPRINTED]:
        yield f"freeDistance {generators}", Estimate(Code(generators).free_distance())
        yield f"structureNumber {generators}", Estimate(Code(generators).structure_number())
    for generators in [*TABLED, *FIGURES_7_AND_8]:
        yield from peak_bound(generators, convolutional_points(generators, "natural"))

    for labelling in ("natural", "gray"):
        rng = generator("uncoded", labelling)
        uncoded = lambda count: qpsk(random_bits(rng, count, 512), labelling)
        yield f"papr {labelling} uncoded", papr_level(uncoded, 3 * SYMBOLS_AT_1E4, 1e-4)
        yield f"snr {labelling} uncoded", uncoded_snr(labelling)
        for generators in [*TABLED, *(FIGURES_7_AND_8 if labelling == "natural" else [])]:
            points = convolutional_points(generators, labelling)
            yield f"papr {labelling} {generators}", papr_level(points, SYMBOLS_AT_1E4, 1e-4)
        for generators in TABLED:
            yield f"snr {labelling} {generators}", coded_snr(generators, labelling)
