"""Tandiya 2015: constant-envelope OFDM and SC-FDMA. A block is 64 points of 16-QAM on bins 1 to 64 of 512."""

from typing import NamedTuple

import numpy as np
from scipy import fft
from scipy.optimize import brentq
from scipy.special import erfc

import turbo
from common import (
    Estimate, complex_noise, error_rate, from_db, generator, in_batches, level_at, mean_of, papr_db, power, qam16,
    random_bits, required_snr,
)  # fmt: skip

CONSTANT = ("ce-ofdm", "ce-sc-fdma")
NOISELESS_DB = 200
MOST_BLOCKS = 40_000
MOST_FRAMES = 3_000

# The Eb/N0 in dB at which the BER is computed, by rms phase, for CE-OFDM and for CE-SC-FDMA.
LOW_INDICES = {0.1414: (10, 14, 20, 25), 0.3: (10, 14, 20), 0.5: (10, 14), 0.7071: (10, 14), 1: (10,), 1.25: (10,)}
AWGN = ({**LOW_INDICES, 1.5: (10, 14), 2: (10, 14, 20)}, {**LOW_INDICES, 1.5: (10,), 2: (10, 14, 20)})
FLOORS = ((1.75, 2, 2.1213, 2.5, 2.8284), (2, 2.1213, 2.5, 2.8284))
# In multipath at 30 dB these give too few errors to count.
TOO_FEW_ERRORS = [("ce-ofdm", 1), ("ce-ofdm", 1.5), ("ce-sc-fdma", 0.7071), ("ce-sc-fdma", 1), ("ce-sc-fdma", 1.5)]
# Where the search for a BER of 1e-4 starts, in dB: without the code by rms phase, and with it by rms phase and unwrapping.
UNCODED = {0.1414: 29, 0.3: 22, 0.5: 18, 0.7071: 15, 1: 12, 1.1: 12, 1.25: 13}
CODED = (
    {(0.1414, True): 20, (0.3, True): 17, (0.5, True): 17, (0.7071, True): 17, (1, True): 16.5,
     (0.3, False): 14, (0.5, False): 11, (0.7071, False): 9},
    {(0.1414, True): 20, (0.5, True): 17, (0.5, False): 11},
)  # fmt: skip


class Link(NamedTuple):
    waveform: str
    rms_phase: float = 0
    channel: str = "awgn"
    unwrap: bool = True

    @property
    def spread(self) -> bool:
        return self.waveform.endswith("sc-fdma")


# These have their errors in so few bursts that they need this many times the sample.
RARE_BURSTS = {(Link("ce-sc-fdma", 2), NOISELESS_DB): 8, (Link("ce-sc-fdma", 0.5), "turbo"): 4}


def spread(points, link: Link):
    return fft.fft(points, norm="ortho") if link.spread else points


def despread(points, link: Link):
    return fft.ifft(points, norm="ortho") if link.spread else points


def constant_envelope(points, link: Link, size: int = 512):
    """Eqs. 3.4 to 3.6: exp(j·rms·m), where the real message m has unit variance over the ensemble."""
    message = fft.irfft(np.pad(spread(points, link), ((0, 0), (1, 0))), size) * size / np.sqrt(128)
    return np.exp(1j * link.rms_phase * message)


def response(rng, channel: str, count: int):
    """A new channel for each block: one Rayleigh tap, or 37 a sample apart with powers ∝ exp(−l/8)."""
    if channel == "awgn":
        return np.ones((count, 512))
    profile = np.exp(-np.arange(37 if channel == "multipath" else 1) / 8)
    return fft.fft(complex_noise(rng, (count, len(profile))) * np.sqrt(profile / profile.sum()), 512)


def receive_linear(rng, points, link: Link, esn0: float):
    """Unbiased MMSE."""
    gains = response(rng, link.channel, len(points))[:, 1:65]
    received = gains * spread(points, link) + complex_noise(rng, points.shape) / np.sqrt(esn0)
    equaliser = gains.conj() / (power(gains) + 1 / esn0)
    bias = (equaliser * gains).real
    return despread(equaliser * received, link) / (bias.mean(axis=1, keepdims=True) if link.spread else bias)


def receive_constant(rng, points, link: Link, esn0: float):
    """MMSE on all 512 bins, the phase, unwrapping from the block's first sample, and a DFT. There is no filter."""
    variance = 8 / esn0
    signal, noise = constant_envelope(points, link), complex_noise(rng, (len(points), 512)) * np.sqrt(variance)
    if link.channel == "awgn":
        received = signal + noise
    else:
        gains = response(rng, link.channel, len(points))
        # The unitary DFT of white noise is white noise.
        spectrum = gains * fft.fft(signal, norm="ortho") + noise
        received = fft.ifft(spectrum * gains.conj() / (power(gains) + variance))
    phase = np.angle(received)
    if link.unwrap:
        phase[:, 1:] -= 2 * np.pi * np.rint(np.diff(phase) / (2 * np.pi)).cumsum(axis=1)
    return despread(fft.rfft(phase)[:, 1:65] * np.sqrt(128) / (512 * link.rms_phase), link)


def soft_bits(rng, bits, link: Link, esn0: float):
    """Sends blocks of 256 bits. On the ±1, ±3 grid the pragmatic soft bits are Re, 2 − |Re|, Im and 2 − |Im|."""
    receive = receive_constant if link.rms_phase else receive_linear
    grid = receive(rng, qam16(bits), link, esn0) * np.sqrt(10)
    return np.stack([grid.real, 2 - abs(grid.real), grid.imag, 2 - abs(grid.imag)], axis=-1).reshape(bits.shape)


def ber(link: Link, ebn0_db: float) -> Estimate:
    rng = generator(*link, ebn0_db)

    def draw(count):
        bits = random_bits(rng, count, 256)
        return ((soft_bits(rng, bits, link, 4 * from_db(ebn0_db)) < 0) != bits).mean(axis=1)

    return error_rate(draw, 0.04, MOST_BLOCKS * RARE_BURSTS.get((link, ebn0_db), 1 if link.rms_phase else 3), batch=100)


def coded_ber(link: Link | None, ebn0_db: float) -> Estimate:
    """Frames are sent back to back, with no channel interleaver. With no link, as BPSK."""
    rng, ecn0 = generator("turbo", link, ebn0_db), from_db(ebn0_db) * turbo.SIZE / turbo.CODED_BITS

    def draw(count):
        data = random_bits(rng, turbo.SIZE, count)
        stream = turbo.encode(data).T.ravel()
        if link is None:
            llrs = 1 - 2 * stream + rng.standard_normal(len(stream)) / np.sqrt(2 * ecn0)
        else:
            blocks = np.concatenate([stream, random_bits(rng, -len(stream) % 256)]).reshape(-1, 256)
            llrs = np.concatenate([soft_bits(rng, some, link, 4 * ecn0) for some in np.array_split(blocks, 100)])
        return turbo.bit_error_rates(np.ascontiguousarray(llrs.ravel()[: len(stream)].reshape(count, -1).T), data)

    return error_rate(draw, 0.15, MOST_FRAMES * RARE_BURSTS.get((link, "turbo"), 1), batch=600)


def linear_snr() -> Estimate:
    """Gray 16-QAM has a BER of (3·erfc a + 2·erfc 3a − erfc 5a)/8, with a = √(0.4·Eb/N0)."""
    a = brentq(lambda a: (3 * erfc(a) + 2 * erfc(3 * a) - erfc(5 * a)) / 8 - 1e-4, 1, 5)
    return Estimate(10 * np.log10(a * a / 0.4))


def bandwidth(link: Link) -> Estimate:
    """The band that holds 99% of the mean periodogram of single blocks at 2048 points, over 128 subcarriers."""
    rng, widths = generator("bandwidth", *link), []
    offsets = abs(fft.fftfreq(2048, 1 / 2048)).astype(int)
    for _ in range(20):
        density = power(fft.fft(constant_envelope(qam16(random_bits(rng, 250, 256)), link, 2048))).mean(axis=0)
        share = np.bincount(offsets, density).cumsum() / density.sum()
        # A bin reaches half a spacing past its centre.
        widths.append(2 * np.interp(0.99, share, np.arange(len(share)) + 0.5) / 128)
    return mean_of(widths)


def peaks():
    for label, spacing in {"OFDM": 1, "localized": 1, "distributed": 3, "interleaved": 8}.items():
        rng, link = generator("papr", label), Link("ofdm" if label == "OFDM" else "sc-fdma")

        def draw(count):
            spectrum = np.zeros((count, 512), complex)
            spectrum[:, : 64 * spacing : spacing] = spread(qam16(random_bits(rng, count, 256)), link)
            return papr_db(fft.ifft(spectrum))

        db = in_batches(draw, 300_000)
        yield f"papr deviation {label}", Estimate(db.std(), mean_of((db - db.mean()) ** 2).standard_error / (2 * db.std()))
        for probability in (0.5, 1e-3):
            yield f"papr {probability} {label}", level_at(db, probability)


def values():
    yield from peaks()
    yield "snr linear", linear_snr()
    yield "snr turbo bpsk", required_snr(lambda db: coded_ber(None, db), 1e-4, 1.2, 0.2)
    yield "snr turbo ofdm", required_snr(lambda db: coded_ber(Link("ofdm"), db), 1e-4, 3, 0.2)

    for waveform, awgn, floors, coded in zip(CONSTANT, AWGN, FLOORS, CODED):
        points = [(Link(waveform, rms), db) for rms, grid in awgn.items() for db in grid]
        points += [(Link(waveform, rms), NOISELESS_DB) for rms in floors]
        for channel in ("flat", "multipath"):
            links = [Link(waveform[3:], 0, channel), *(Link(waveform, rms, channel) for rms in (0.7071, 1, 1.5, 2))]
            points += [(link, db) for link in links for db in (10, 20, 30)]
        for link, db in points:
            if not (link.channel == "multipath" and db == 30 and link[:2] in TOO_FEW_ERRORS):
                yield f"ber {link.channel} {link.waveform} {link.rms_phase} {db}", ber(link, db)

        for rms, start_db in UNCODED.items():
            yield f"snr {waveform} {rms}", required_snr(lambda db: ber(Link(waveform, rms), db), 1e-4, start_db, 1)
        for (rms, unwrap), start_db in coded.items():
            link, receiver = Link(waveform, rms, unwrap=unwrap), "unwrapped" if unwrap else "wrapped"
            yield f"snr turbo {waveform} {rms} {receiver}", required_snr(lambda db: coded_ber(link, db), 1e-4, start_db, 0.5)
        for rms in (0.3, 0.7071, 1, 2, 2.8284):
            yield f"bandwidth {waveform} {rms}", bandwidth(Link(waveform, rms))
