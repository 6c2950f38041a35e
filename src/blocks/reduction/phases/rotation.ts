import { d } from 'typegpu';
import searchShader from '../../../../shaders/reduction/rotation-search.wgsl?raw';
import rotationShader from '../../../../shaders/reduction/rotation.wgsl?raw';
import { keepPowers } from '../../../gpu/powers.ts';
import type { Program } from '../../../gpu/program.ts';
import { loader, pointwise, store, valueBuffer, type Values } from '../../../gpu/values.ts';
import { f32, reading, wgsl, writing, type Module } from '../../../gpu/wgsl.ts';
import { multiply, peakPower, phasor, type Signal } from '../../../theory/complex.ts';
import { clamp, range } from '../../../theory/integers.ts';
import type { Stage } from '../../stage.ts';
import type { Reduction, ReductionContext } from '../reduction.ts';

/** The samples of a symbol's candidates that are in flight together. */
const SAMPLES_AT_ONCE = 2 ** 17;

/** A peak counts as lower than another from this share of it down. */
const LOWER = 0.99999;

/** A search for the rotation of the subcarriers, each by quarter turns, that has the lowest peak. */
export interface RotationSearch {
  /** Each round tries `breadth` candidates. */
  readonly rounds: number;
  readonly breadth: number;
  /** What the receiver must be told of a symbol on one antenna. */
  readonly bits: number;
  /** The candidate at a place of a round, given the best of the rounds before. */
  propose(best: number, round: number, place: number): number;
  quarterTurns(candidate: number, index: number): number;
  /** Declares the same two functions. */
  gpu(program: Program): Module;
}

/** A power of 2: how many candidates of a fixed list to try in one round. */
export function breadthFor(candidates: number, { grid }: ReductionContext): number {
  return 2 ** Math.floor(Math.log2(clamp(SAMPLES_AT_ONCE / grid.points, 1, Math.min(256, candidates))));
}

/** Candidates go through the waveform itself, with no signal in memory where its transform is one kernel. */
export function rotationMethod(search: RotationSearch, { waveform, antennas }: ReductionContext): Reduction {
  const { rounds, breadth } = search;
  const rotate = (row: Signal, candidate: number, sign: number): Signal =>
    row.map((point, k) => multiply(point, phasor((sign * search.quarterTurns(candidate, k)) / 4)));

  const stage: Stage<'symbols', 'symbols'> = {
    gpu(input, program) {
      const data = store(program, input);
      const states = program.scratch(d.vec4u, data.rows);
      const rule = search.gpu(program).pick('propose', 'quarterTurns');
      const powers = valueBuffer(program, { rows: data.rows * breadth, length: 1 });
      const externals = {
        ...rule,
        data: loader(program, data),
        powers: loader(program, powers.values),
        BREADTH: breadth,
        LOWER: f32(LOWER),
      };
      const module = wgsl(searchShader, { ...externals, states: writing(states) });
      program.each('rotation-start', module.get('start'), data.rows, 1);
      program.repeat(rounds, () => {
        const trials = { rows: data.rows * breadth, length: data.length, load: () => module.get('load') };
        keepPowers(waveform.gpu(trials, program).output, powers.sink);
        program.each('rotation-decide', module.get('decide'), data.rows, 1);
      });
      const turned = (values: Values, BACK: boolean): Values =>
        pointwise(values, rotationShader, { ...rule, states: reading(states), BACK });
      return { output: turned(data, false), receive: ({ signal, noise }) => ({ signal: turned(signal, true), noise }) };
    },
    twin(rows, frame) {
      const chosen = rows.map((row) => {
        let best = { candidate: 0, peak: Infinity };
        for (const round of range(rounds)) {
          for (const candidate of range(breadth).map((place) => search.propose(best.candidate, round, place))) {
            const peak = peakPower(waveform.twin([rotate(row, candidate, 1)], frame).output[0]);
            if (peak < LOWER * best.peak) best = { candidate, peak };
          }
        }
        return best.candidate;
      });
      return {
        output: rows.map((row, i) => rotate(row, chosen[i], 1)),
        receive: ({ signal, noise }) => ({ signal: signal.map((row, i) => rotate(row, chosen[i], -1)), noise }),
      };
    },
  };
  return {
    domain: 'symbols',
    stage,
    lossless: true,
    transforms: rounds * breadth,
    sideInformationBits: antennas.transmitters * search.bits,
  };
}
