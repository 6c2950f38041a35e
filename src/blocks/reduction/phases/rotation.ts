import { d } from 'typegpu';
import searchShader from '../../../../shaders/reduction/rotation-search.wgsl?raw';
import rotationShader from '../../../../shaders/reduction/rotation.wgsl?raw';
import rotateShader from '../../../../shaders/reduction/pattern-rotate.wgsl?raw';
import { rowAxes } from '../../../gpu/graph/axes.ts';
import type { Values } from '../../../gpu/graph/nodes.ts';
import { rememberPowers, rowPowers } from '../../../gpu/graph/powers.ts';
import { computed } from '../../../gpu/graph/values.ts';
import type { KernelPlan, Program } from '../../../gpu/program.ts';
import {
  complexArray,
  f32,
  reading,
  wgsl,
  writing,
  type Declaration,
  type Module,
  type Storage,
} from '../../../gpu/wgsl.ts';
import { multiply, peakPower, phasor, type Signal } from '../../../theory/complex.ts';
import { range } from '../../../theory/integers.ts';
import type { Stage } from '../../stage.ts';
import type { Sharing } from '../joint.ts';
import type { Reduction, ReductionContext } from '../reduction.ts';
import type { Detector } from './detection.ts';
import { patterned, withCopies } from './patterns.ts';

/** The samples of a symbol's candidates that are in flight together. */
const SAMPLES_AT_ONCE = 2 ** 17;
/** The rounds that a long list is cut into. Each is two dispatches. */
const ROUNDS = 16;
/** Candidates times subcarriers, in a table of all rotations. */
const MAX_TABLED = 2 ** 18;

/** A peak counts as lower than another from this share of it down. */
export const LOWER = 0.99999;

/** A search for the rotation of the subcarriers, each by quarter turns, that has the lowest peak. */
export interface RotationSearch {
  /** Each round tries `breadth` candidates. */
  readonly rounds: number;
  readonly breadth: number;
  /** What the receiver must be told of a symbol on one antenna. */
  readonly bits: number;
  /** The candidate at a position of a round, given the best of the rounds before. */
  propose(best: number, round: number, position: number): number;
  readonly quarterTurns: (candidate: number, index: number) => number;
  /** Declares `propose` and `quarterTurns` in WGSL. */
  gpu(program: Program): Module;
  /** Ways to search with no transform for each candidate, the best first. Each leaves the states of rotation-search.wgsl. */
  fasterPlans?(program: Program, data: Values, states: Storage): KernelPlan[];
  /** The number of candidates, where the search goes through a fixed list. */
  readonly candidates?: number;
  /** Absent where the receiver is told the candidate. */
  readonly detector?: Detector;
}

/** A power of 2: how many candidates of a fixed list to try in one round. Each round's best lets later ones drop theirs. */
export function breadthFor(candidates: number, { grid }: ReductionContext): number {
  const most = Math.min(256, SAMPLES_AT_ONCE / grid.samplesPerSymbol);
  return 2 ** Math.floor(Math.log2(Math.max(1, Math.min(most, candidates / ROUNDS))));
}

/** Candidates go through the waveform itself, with no signal in memory where its transform is one kernel. */
export function rotationMethod(
  search: RotationSearch,
  sharing: Sharing,
  { waveform, grid }: ReductionContext,
): Reduction {
  const { rounds, breadth, candidates = Infinity, quarterTurns, detector } = search;
  const alone = sharing.sent === 1;
  const twist = detector?.twist ?? 0;
  const tabled = candidates * grid.subcarriers <= MAX_TABLED && twist === 0;
  const rotate = (row: Signal, candidate: number, sign: number): Signal =>
    row.map((point, k) => {
      const turns = quarterTurns(candidate, k);
      return multiply(point, phasor(sign * (turns / 4 + (turns % 2) * twist)));
    });

  const stage: Stage<'symbols', 'symbols'> = {
    gpu(data, program) {
      const states = program.scratch(d.vec4u, data.rows);
      const rule = search.gpu(program).pick('propose', 'quarterTurns');
      const twists = { TWISTS: twist !== 0, TWIST: complexArray([phasor(twist)]) };
      const turned = (values: Values, copies: number, candidateOf: Declaration, BACK: boolean): Values =>
        computed(
          withCopies(values, copies),
          wgsl(rotationShader, { ...rule, ...twists, input: values, candidateOf, COPIES: copies, BACK }).get('load'),
        );
      /** Each row `copies` times, each time under a candidate. */
      const rotated = (copies: number, patternOf: Declaration): Values =>
        tabled
          ? patterned(program, data, {
              patterns: candidates,
              valueAt: quarterTurns,
              copies,
              patternOf,
              shader: rotateShader,
            })
          : turned(data, copies, patternOf, false);

      const tryEach = (): void => {
        const trial = wgsl(searchShader, { ...rule, states: reading(states), BREADTH: breadth });
        const externals = {
          ...rule,
          BREADTH: breadth,
          SHARING: sharing.sent,
          LOWER: f32(LOWER),
          states: writing(states),
        };
        program.each('rotation-start', wgsl(searchShader, externals).get('start'), data.rows, 1);
        program.repeat(rounds, () => {
          const signals = waveform.gpu(rotated(breadth, trial.get('candidateOf')), program).output;
          const powers = rowPowers(program, signals, trial.get('ceilingOf'));
          program.each('rotation-decide', wgsl(searchShader, { ...externals, powers }).get('decide'), data.rows, 1);
        });
      };
      const faster = (alone ? search.fasterPlans?.(program, data, states) : undefined) ?? [];
      if (faster.length === 0) tryEach();
      else
        program
          .choose(`search of ${rounds * breadth} rotations`, [...faster, { name: 'transforms', add: tryEach }])
          .add();

      const found = wgsl(searchShader, {
        states: reading(states),
        SHARING: sharing.sent,
        SHARING_RECEIVED: sharing.received,
      });
      const best = found.get('winnerOf');
      const output = rotated(1, best);
      if (alone) rememberPowers(program, waveform.gpu(output, program).output, found.get('winnerPowers'));
      if (!detector)
        return {
          output,
          receive: ({ signal, noise }) => ({ signal: turned(signal, 1, found.get('winnerOfReceived'), true), noise }),
        };

      const detected = program.scratch(d.u32, data.rows);
      const decision = wgsl(rotationShader, { detected: reading(detected), candidateOf: best });
      return {
        output,
        receive({ signal, noise }) {
          detector.gpu({ signal, noise }, writing(detected), rule, program);
          return { signal: turned(signal, 1, decision.get('detectedOf'), true), noise };
        },
        misread: () => computed({ ...rowAxes(data), misread: 1 }, decision.get('misread')),
      };
    },
    twin(rows, frame) {
      const choices = range(rows.length / sharing.sent).map((group) => {
        const own = rows.slice(group * sharing.sent, (group + 1) * sharing.sent);
        let best = { candidate: 0, peak: Infinity };
        for (const round of range(rounds)) {
          for (const candidate of range(breadth).map((position) => search.propose(best.candidate, round, position))) {
            const peak = Math.max(
              ...waveform
                .twin(
                  own.map((row) => rotate(row, candidate, 1)),
                  frame,
                )
                .output.map(peakPower),
            );
            if (peak < LOWER * best.peak) best = { candidate, peak };
          }
        }
        return best.candidate;
      });
      const chosen = rows.map((_, row) => choices[Math.floor(row / sharing.sent)]);
      let detected = choices.flatMap((choice) => range(sharing.received).fill(choice));
      return {
        output: rows.map((row, i) => rotate(row, chosen[i], 1)),
        receive({ signal, noise }) {
          if (detector) detected = chosen.map((_, row) => detector.twin({ signal, noise }, row));
          return { signal: signal.map((row, i) => rotate(row, detected[i], -1)), noise };
        },
        misread: detector && (() => chosen.map((candidate, row) => Number(candidate !== detected[row]))),
      };
    },
  };
  return {
    domain: 'symbols',
    stage,
    lossless: twist === 0,
    detected: detector !== undefined,
    signalling: detector?.signalling,
    transforms: rounds * breadth,
    ...sharing.traits(search.bits),
  };
}
