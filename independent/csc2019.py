"""Sandoval, Poitau and Gagnon 2019, on coding, SS-CARI and companding with Alamouti 2×2.

Arrays are [pair, antenna, subcarrier or sample]. There are 128 subcarriers in FFT order, at 4×, with natural QPSK.
"""

from typing import NamedTuple

import numpy as np
from scipy import fft
from scipy.signal import welch

from common import (
    Estimate, complex_noise, from_db, generator, in_batches, level_at, mean_of, papr_db, power, qpsk, qpsk_decisions,
    random_bits, required_snr, to_db,
)  # fmt: skip
from convolutional import Code

CODES = {3: "5 7 7 7", 4: "13 15 15 17", 5: "25 27 33 37", 6: "53 67 71 75", 7: "135 135 147 163"}
CODE = Code(CODES[4])
BINS = np.r_[0:64, 448:512]
PAIRS = 100_000
BER_PAIRS = 16_000
SPECTRUM_BATCHES = 40


class Scheme(NamedTuple):
    coded: bool = False
    subblocks: int = 0
    mu: float = 0
    peak_ratio: float = 1
    filter_passes: int = 0
    expander: str = "blind"


CASE_1 = Scheme(True, 16, 10, 1.2)
SCHEMES = {
    "Reference": Scheme(),
    "Code": Scheme(coded=True),
    "Companding": Scheme(mu=10, peak_ratio=1.2),
    "Case 1": CASE_1,
    "Case 2": Scheme(True, 16, 255, 2),
    "Case 1, A known": CASE_1._replace(expander="known"),
    "Case 1, no expander": CASE_1._replace(expander="none"),
    **{f"m = {passes}": CASE_1._replace(filter_passes=passes) for passes in (1, 2, 3)},
}


def modulate(points):
    """Samples of unit mean power."""
    spectrum = np.zeros((*points.shape[:-1], 512), complex)
    spectrum[..., BINS] = points
    return fft.ifft(spectrum) * 512 / np.sqrt(128)


def alter(points, choices):
    """Bit 0 of a subblock's choice negates it on both antennas, and bit 1 swaps it between them. Its own inverse."""
    each = choices.repeat(128 // choices.shape[1], axis=1)[:, None]
    return np.where(each & 2, points[:, ::-1], points) * (1 - 2 * (each & 1))


def ss_cari(points, subblocks: int):
    """For each subblock in turn, the choice with the lowest peak over both antennas; of equals, the first."""
    width, carriers = 128 // subblocks, modulate(np.eye(128))
    signal, choices = modulate(points), np.zeros((len(points), subblocks), np.int8)
    for block in range(subblocks):
        own = slice(block * width, (block + 1) * width)
        part = (points[..., own].reshape(-1, width) @ carriers[own]).reshape(signal.shape)
        rest = signal - part
        trials = np.array([signal, rest - part, rest + part[:, ::-1], rest - part[:, ::-1]])
        choices[:, block] = abs(trials).max(axis=(2, 3)).argmin(axis=0)
        signal = trials[choices[:, block], np.arange(len(points))]
    return choices


def compand(signal, scheme: Scheme):
    """|y| = K·A·ln(1 + μ|x|/A)/ln(1 + μ), A = PR·max|x|, where K keeps each symbol's power. Gives y and the last K and A."""
    gain = ceiling = 1
    for _ in range(max(1, scheme.filter_passes) if scheme.mu else 0):
        amplitude = np.maximum(abs(signal), 1e-300)
        ceiling = scheme.peak_ratio * amplitude.max(axis=-1, keepdims=True)
        signal = signal * (ceiling * np.log1p(scheme.mu * amplitude / ceiling) / np.log1p(scheme.mu) / amplitude)
        if scheme.filter_passes:
            spectrum = fft.fft(signal)
            spectrum[..., 64:448] = 0
            signal = fft.ifft(spectrum)
        gain = 1 / np.sqrt(power(signal).mean(axis=-1, keepdims=True))
        signal = gain * signal
    return signal, gain, ceiling


def expand(received, scheme: Scheme, gain, ceiling):
    """|x| = (A/μ)·((1 + μ)^(|y|/A) − 1), once. A blind expander takes A from the received peak."""
    if not scheme.mu or scheme.expander == "none":
        return received
    amplitude = abs(received) / gain
    if scheme.expander == "blind":
        ceiling = scheme.peak_ratio * amplitude.max(axis=-1, keepdims=True)
    return received * (ceiling / scheme.mu * np.expm1(np.log1p(scheme.mu) * amplitude / ceiling) / amplitude)


def mapped(data, coded: bool):
    return qpsk(CODE.encode(data) if coded else data, "natural")


class Source:
    """Pairs of data with their SS-CARI choices, which are costly and so serve every scheme that has them."""

    def __init__(self, coded: bool, subblocks: int, pairs: int = PAIRS):
        self.coded = coded
        self.data = random_bits(generator("data", coded, subblocks), pairs, 2, 64 if coded else 256)
        self.choices = np.zeros((pairs, 1), np.int8)
        if subblocks:
            self.choices = np.concatenate([ss_cari(mapped(data, coded), subblocks) for data in np.split(self.data, pairs // 20)])

    def batches(self, pairs: int):
        """The data, the choices and the signal before companding, 250 pairs at a time."""
        for first in range(0, pairs, 250):
            data, choices = self.data[first : first + 250], self.choices[first : first + 250]
            yield data, choices, modulate(alter(mapped(data, self.coded), choices))


def paprs_db(source: Source, scheme: Scheme):
    batches = source.batches(len(source.data))
    return np.concatenate([papr_db(compand(signal, scheme)[0]).max(axis=1) for *_, signal in batches])


def snr(source: Source, scheme: Scheme, label: str, start_db: float) -> Estimate:
    """After combining, a subcarrier has noise of variance 2/(SNR·g), where g = Σ|h|² over four paths is Gamma(4, 1).

    Errors come from deep fades, so g is drawn at half its scale and weighted by the likelihood ratio e^g/16.
    """

    def ber_at(snr_db):
        rng, rates = generator(label, snr_db), []
        for data, choices, signal in source.batches(BER_PAIRS):
            sent, gain, ceiling = compand(signal, scheme)
            fading = rng.gamma(4, 0.5, len(data))
            deviation = np.sqrt(4 * 2 / (from_db(snr_db) * fading))[:, None, None]
            received = expand(sent + deviation * complex_noise(rng, sent.shape), scheme, gain, ceiling)
            bits = qpsk_decisions(alter(fft.fft(received)[..., BINS], choices), "natural")
            decoded = CODE.decode(bits.reshape(-1, 256)).reshape(data.shape) if scheme.coded else bits
            rates.append((decoded != data).mean(axis=(1, 2)) * np.exp(fading) / 16)
        return mean_of(np.concatenate(rates))

    return required_snr(ber_at, 1e-3, start_db, 1)


def spectrum_figures(signal, scheme: Scheme):
    sent, gain, _ = compand(signal, scheme)
    # Welch's estimate, for one antenna's stream with its 25% prefix.
    stream = np.concatenate([sent[:, 0, -128:], sent[:, 0]], axis=1).ravel()
    frequency, density = welch(stream, fs=512, window="hann", nperseg=2048, detrend=False, return_onesided=False)
    offset = abs(frequency)
    figures = {"shoulder": to_db(density[(offset >= 80) & (offset <= 112)].mean() / density[offset <= 56].mean())}
    if scheme.mu:
        ideal, spectrum = fft.fft(signal)[..., BINS], fft.fft(sent)
        scaled = ideal * np.vdot(ideal, spectrum[..., BINS]).real / power(ideal).sum()
        figures["EVM"] = to_db(power(spectrum[..., BINS] - scaled).sum() / power(scaled).sum())
    if scheme.mu and not scheme.filter_passes:
        figures["out-of-band power"] = to_db(power(spectrum[..., 64:448]).sum() / power(spectrum[..., BINS]).sum())
        figures["kappa"] = gain.mean() * scheme.mu / np.log1p(scheme.mu)
    return figures


def code_paprs_db(generators: str | None, pairs: int):
    rng, code = generator("code", generators), generators and Code(generators)

    def draw(count):
        bits = code.encode(random_bits(rng, count, 2, 64)) if code else random_bits(rng, count, 2, 256)
        return papr_db(modulate(qpsk(bits, "natural"))).max(axis=1)

    return in_batches(draw, pairs, 100)


def levels(label: str, db):
    yield f"papr 1e-3 {label}", level_at(db, 1e-3)
    yield f"papr 1e-4 {label}", level_at(db, 1e-4)


def values():
    yield from levels("Reference", code_paprs_db(None, 10 * PAIRS))
    for length, generators in CODES.items():
        yield f"free distance V = {length}", Estimate(Code(generators).free_distance())
        yield f"papr 1e-3 V = {length}", level_at(code_paprs_db(generators, 2 * PAIRS), 1e-3)

    sources = {key: Source(*key) for key in [(False, 0), (True, 0), (True, 16)]}
    for subblocks, probability, pairs in [(4, "1e-3", 40_000), (8, "1e-3", 40_000), (16, "1e-4", PAIRS)]:
        source = Source(False, subblocks, pairs)
        yield f"papr {probability} M = {subblocks}", level_at(paprs_db(source, Scheme()), float(probability))
        # The bits that name each subblock's choice, among those that the search was seen to make.
        yield f"side information M = {subblocks}", Estimate(sum(np.log2(len(set(seen))) for seen in source.choices.T))
    for peak_ratio, mu in [(1, 255), (1.2, 255), (2, 255), (1.2, 10)]:
        db = paprs_db(sources[False, 0], Scheme(mu=mu, peak_ratio=peak_ratio))
        yield f"papr 1e-3 peakRatio = {peak_ratio}, mu = {mu}", level_at(db, 1e-3)

    for (label, scheme), start_db in zip(SCHEMES.items(), [10, 6, 12, 7, 9, 11, 7, 7, 8, 9]):
        source = sources[scheme.coded, scheme.subblocks]
        yield f"snr {label}", snr(source, scheme, label, start_db)
        if label == "Code" or scheme.expander != "blind":
            continue
        if scheme.mu:
            yield from levels(label, paprs_db(source, scheme))
        batches = [spectrum_figures(signal, scheme) for *_, signal in source.batches(250 * SPECTRUM_BATCHES)]
        for figure in batches[0]:
            yield f"{figure} {label}", mean_of([batch[figure] for batch in batches])
