"""Reduction methods in PyTorch: QPSK at 4x, bits to PAPR. usage: methods-torch.py "slm 256"...   prints JSON."""
import itertools
import json
import sys
import time

import torch

QPSK = torch.tensor([1 + 1j, 1 - 1j, -1 + 1j, -1 - 1j], device="cuda") / 2**0.5
TURNS = torch.tensor([1, 1j, -1, -1j], device="cuda")


def draw(table, *shape):
    return table[torch.randint(4, shape, device="cuda")]


def samples(points):
    return torch.fft.ifft(points, n=4 * points.shape[-1], norm="forward")


def peak(x):
    return x.abs().amax(-1).square()


def ccdf(points):
    return peak(samples(points)) / points.shape[-1]


def slm(points):
    return ccdf(points[:, None] * draw(TURNS, 8, points.shape[-1])).amin(-1)


FACTORS = TURNS[torch.tensor([(0, *rest) for rest in itertools.product(range(4), repeat=3)], device="cuda")]


def pts(points):
    n = points.shape[-1]
    masks = torch.arange(n, device="cuda") // (n // 4) == torch.arange(4, device="cuda")[:, None]
    return peak(FACTORS @ samples(points[:, None] * masks)).amin(-1) / n


def clip(points):
    n = points.shape[-1]
    for _ in range(4):
        x = samples(points)
        level = 10 ** (5 / 20) * torch.linalg.vector_norm(points, dim=-1, keepdim=True)
        points = torch.fft.fft(x * (level / x.abs()).clamp(max=1), norm="forward")[:, :n]
    return peak(samples(points)) / torch.linalg.vector_norm(points, dim=-1).square()


JOBS = {"slm": (slm, 8), "pts": (pts, 64), "clip": (clip, 1)}

for name in sys.argv[1:]:
    method, subcarriers = name.split()
    (job, copies), n = JOBS[method], int(subcarriers)
    batch = 2**25 // (n * copies)
    job(draw(QPSK, batch, n))
    torch.cuda.synchronize()
    start = time.perf_counter()
    ratios = torch.cat([job(draw(QPSK, batch, n)) for _ in range(80)])
    torch.cuda.synchronize()
    rate = len(ratios) / (time.perf_counter() - start)
    level = 10 * ratios.kthvalue(int(0.999 * len(ratios))).values.log10()
    print(json.dumps({"name": name, "rate": rate, "levelDb": level.item()}))
