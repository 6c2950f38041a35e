"""The convolutional codes of Sandoval, Poitau and Gagnon's two papers: from state 0, with no tail, decoded hard."""

import heapq
from itertools import groupby
from math import ceil

import numpy as np


class Code:
    """Generators are octal, with the most significant of the V bits on the newest input."""

    def __init__(self, generators: str):
        self.taps = [int(digits, 8) for digits in generators.split()]
        self.outputs = len(self.taps)
        self.length = max(self.taps).bit_length()
        self.states = 2 ** (self.length - 1)
        # The output bits for each content of the register: the new bit, then the state.
        self.branches = np.array(
            [[bin(register & tap).count("1") % 2 for tap in self.taps] for register in range(2 * self.states)], np.int8
        )

    def encode(self, data):
        registers = np.zeros(data.shape, np.int16)
        for age in range(self.length):
            registers[..., age:] |= data[..., : data.shape[-1] - age].astype(np.int16) << (self.length - 1 - age)
        return np.take(self.branches, registers, axis=0).reshape(*data.shape[:-1], -1)

    def decode(self, received):
        """Viterbi by register exchange. Bit t is read from the best state after step t + D, D = ⌈2.5·(V − 1)/(1 − R)⌉."""
        depth = ceil(2.5 * (self.length - 1) * self.outputs / (self.outputs - 1))
        frames = len(received)
        words = received.reshape(frames, -1, self.outputs) @ (1 << np.arange(self.outputs))
        word_bits = (np.arange(2**self.outputs)[:, None] >> np.arange(self.outputs)) & 1
        distances = (word_bits[:, None] != self.branches).sum(axis=-1).astype(np.int16)
        # Register r leaves state r mod S and enters state r div 2.
        sources = np.arange(2 * self.states) % self.states
        inputs = np.arange(self.states) >> (self.length - 2)

        metrics = np.full((self.states, frames), 10_000, np.int16)
        metrics[0] = 0
        paths = np.zeros((self.states, frames), np.int64)
        decoded = np.empty(words.shape, np.int8)
        for step, word in enumerate(words.T):
            candidates = metrics[sources] + distances[word].T
            odd_wins = candidates[1::2] < candidates[0::2]
            metrics = np.minimum(candidates[0::2], candidates[1::2])
            paths = np.where(odd_wins, paths[sources[1::2]], paths[sources[0::2]]) << 1 | inputs[:, None]
            best = paths[metrics.argmin(axis=0), np.arange(frames)]
            if step >= depth:
                decoded[:, step - depth] = best >> depth & 1
        decoded[:, -depth:] = best[:, None] >> np.arange(depth)[::-1] & 1
        return decoded

    def free_distance(self) -> int:
        """Dijkstra's search for the lightest path that leaves state 0 and returns."""
        weights = self.branches.sum(axis=1)
        queue, settled = [(weights[self.states], self.states >> 1)], set()
        while True:
            distance, state = heapq.heappop(queue)
            if state == 0:
                return int(distance)
            if state not in settled:
                settled.add(state)
                for register in (state, state + self.states):
                    heapq.heappush(queue, (distance + weights[register], register >> 1))

    def structure_number(self) -> int:
        """The total length of the runs of equal adjacent generators, or 1 if there is none."""
        runs = [len(list(run)) for _, run in groupby(self.taps)]
        return sum(run for run in runs if run > 1) or 1
