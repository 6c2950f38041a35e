import { d } from 'typegpu';
import shader from '../../../../shaders/reduction/selection.wgsl?raw';
import { lastAxis, rowAxes } from '../../../gpu/graph/axes.ts';
import type { Reals, Values } from '../../../gpu/graph/nodes.ts';
import { rowPowers } from '../../../gpu/graph/powers.ts';
import { MAX_SAMPLES } from '../../../gpu/graph/transforms.ts';
import { computed } from '../../../gpu/graph/values.ts';
import type { Program } from '../../../gpu/program.ts';
import { f32, reading, wgsl, writing, type Declaration, type Externals } from '../../../gpu/wgsl.ts';
import { refuse } from '../../../options/errors.ts';
import {
  conjugate,
  meanPower,
  multiply,
  peakPower,
  power,
  scale,
  type Complex,
  type Signal,
} from '../../../theory/complex.ts';
import { range } from '../../../theory/integers.ts';
import { lazy } from '../../../theory/lazy.ts';
import { estimateOf, type Stage } from '../../stage.ts';
import type { Waveform } from '../../waveform/waveform.ts';
import type { Sharing } from '../joint.ts';
import { signalledCandidate, type Detector } from '../phases/detection.ts';
import { LOWER } from '../phases/rotation.ts';
import {
  FAULTS,
  NOT_UNDONE,
  POWER_RATIO,
  type Reduction,
  type ReductionContext,
  type Signalling,
} from '../reduction.ts';
import { chargedPass, twinChargedPass } from '../rows.ts';

/** The roles of subcarriers without data, as selection.wgsl has them. */
const [DIGIT, KEPT] = [2 ** 30, 2 ** 31];

export type Direction = 'forth' | 'back';

/** The candidates of a symbol's data points, and their inverses. */
export interface Candidates {
  readonly count: number;
  /** Trait: each candidate multiplies every point by a factor of magnitude 1. */
  readonly onlyTurns: boolean;
  /** Trait: nothing guarantees that the candidates are finite, or that the inverses are right. */
  readonly unproven?: boolean;
  /** Gives `fn(row: u32, candidate: u32, point: u32) -> vec2f`, from `input(row, position)` on all subcarriers in use. */
  readonly gpu: (direction: Direction, input: Values, program: Program) => Declaration;
  /** Gives `fn(row: u32, candidate: u32, point: u32) -> f32`: the noise variance after the inverse, from `before(row, position)`. */
  readonly noiseOnGpu: (before: Reals, program: Program) => Declaration;
  /** The factor on one point. */
  readonly twin: (candidate: number, point: number) => Complex;
}

interface Selecting {
  readonly candidates: Candidates;
  readonly sharing: Sharing;
  readonly detector?: Detector;
  /** The role of each subcarrier in use; see selection.wgsl. */
  readonly roles: () => readonly number[];
}

type SymbolStage = Stage<'symbols', 'symbols'>;

function onGpu({ candidates, sharing, detector, roles }: Selecting, waveform: Waveform): SymbolStage['gpu'] {
  const { count, onlyTurns } = candidates;
  return (data, program) => {
    const before = onlyTurns ? undefined : rowPowers(program, data);
    const shared = {
      COUNT: count,
      DIGIT,
      KEPT,
      SHARING: sharing.sent,
      SHARING_RECEIVED: sharing.received,
      roles: program.wordTable(roles()),
    };
    const changed = (input: Values, direction: Direction, name: string, more: Externals = {}): Declaration =>
      wgsl(shader, { ...shared, ...more, input, change: candidates.gpu(direction, input, program) }).get(name);
    const trials = computed({ ...rowAxes(data), candidate: count, ...lastAxis(data) }, changed(data, 'forth', 'trial'));
    const [powers, choices] = [
      rowPowers(program, waveform.gpu(trials, program).output),
      program.scratch(d.u32, data.rows / sharing.sent),
    ];
    const deciding = { ...shared, powers, BY_RATIO: !onlyTurns, LOWER: f32(LOWER), choices: writing(choices) };
    program.each('select', wgsl(shader, deciding).get('decide'), data.rows / sharing.sent, 1);

    const detected = program.scratch(d.u32, data.rows);
    const found = wgsl(shader, { ...shared, choices: reading(choices), detected: reading(detected) });
    const chosen = computed(data.axes, changed(data, 'forth', 'selected', { candidateOf: found.get('choiceOfSent') }));
    const charged = before && chargedPass(program, before, chosen);
    const candidateOf = found.get(detector ? 'detectedOf' : 'choiceOfReceived');
    const checks = (): Values[] => {
      const undoing = { candidateOf: found.get('choiceOfSent'), original: data };
      const mismatch = rowPowers(program, computed(data.axes, changed(chosen, 'back', 'undoneLessOriginal', undoing)));
      const module = wgsl(shader, { ...shared, mismatch, powers });
      return ['fault', 'notUndone'].map((name) => computed(mismatch.axes, module.get(name)));
    };
    return {
      output: charged?.output ?? chosen,
      readings: charged && [...(charged.readings ?? []), charged.fault, ...(candidates.unproven ? checks() : [])],
      misread: detector && (() => computed({ ...rowAxes(data), misread: 1 }, found.get('misread'))),
      receive(received) {
        const { signal, noise } = charged?.receive(received) ?? received;
        detector?.gpu({ signal, noise }, writing(detected), {}, program);
        const changedNoise = candidates.noiseOnGpu(noise, program);
        return estimateOf(
          computed(signal.axes, changed(signal, 'back', 'selected', { candidateOf })),
          wgsl(shader, { ...shared, candidateOf, changedNoise, before: noise }).get('noise'),
        );
      },
    };
  };
}

function inTwin({ candidates, sharing, detector, roles }: Selecting, waveform: Waveform): SymbolStage['twin'] {
  const factorOf = (candidate: number, position: number): Complex => {
    const role = roles()[position];
    if (role < DIGIT) return candidates.twin(candidate, role);
    return { re: role !== KEPT && (candidate >> (role - DIGIT)) & 1 ? -1 : 1, im: 0 };
  };
  const under = (row: Signal, candidate: number): Signal =>
    row.map((x, position) => multiply(x, factorOf(candidate, position)));
  return (rows, frame) => {
    const choices = range(rows.length / sharing.sent).map((group) => {
      const own = rows.slice(group * sharing.sent, (group + 1) * sharing.sent);
      const peaks = range(candidates.count).map((candidate) => {
        const signals = waveform.twin(
          own.map((row) => under(row, candidate)),
          frame,
        ).output;
        return Math.max(...signals.map((signal) => peakPower(signal) / (candidates.onlyTurns ? 1 : meanPower(signal))));
      });
      return peaks.reduce((best, peak, candidate) => (peak < LOWER * peaks[best] ? candidate : best), 0);
    });
    const sentUnder = (row: number): number => choices[Math.floor(row / sharing.sent)];
    const chosen = rows.map((row, i) => under(row, sentUnder(i)));
    const charged = candidates.onlyTurns ? undefined : twinChargedPass(rows, chosen);
    let found = choices.flatMap((choice) => range(sharing.received).fill(choice));
    return {
      output: charged?.output ?? chosen,
      readings: charged && [...(charged.readings ?? []), rows.map(() => 0)],
      misread: detector && (() => found.map((candidate, row) => Number(candidate !== sentUnder(row)))),
      receive(received) {
        const { signal, noise } = charged?.receive(received) ?? received;
        if (detector) found = signal.map((_, row) => detector.twin({ signal, noise }, row));
        return {
          signal: signal.map((row, i) =>
            row.map((y, position) =>
              scale(multiply(y, conjugate(factorOf(found[i], position))), 1 / power(factorOf(found[i], position))),
            ),
          ),
          noise: (row, position) => noise(row, position) / power(factorOf(found[row], position)),
        };
      },
    };
  };
}

/** Sends the candidate with the lowest peak. One that changes the symbol's power gets it back, by a gain that the receiver knows. */
export function selectionMethod(
  candidates: Candidates,
  sharing: Sharing,
  signalling: Signalling | undefined,
  context: ReductionContext,
): Reduction {
  const { count, onlyTurns } = candidates;
  const { grid, waveform, dataSubcarriers } = context;
  if (count * grid.samplesPerSymbol > MAX_SAMPLES)
    refuse(
      '',
      `${count} candidates of ${grid.samplesPerSymbol} samples are over ${MAX_SAMPLES} in all. Use at most ${Math.floor(MAX_SAMPLES / grid.samplesPerSymbol)}.`,
    );
  const roles = lazy(() => {
    const all = new Array<number>(grid.subcarriers).fill(KEPT);
    dataSubcarriers().forEach((position, point) => (all[position] = point));
    signalling?.positions.forEach((copies, bit) => copies.forEach((position) => (all[position] = DIGIT + bit)));
    return all;
  });
  const selecting = {
    candidates,
    sharing,
    roles,
    detector: signalling && signalledCandidate(signalling, 1, count, context),
  };
  const traits = sharing.traits(Math.ceil(Math.log2(count)));
  return {
    ...traits,
    domain: 'symbols',
    stage: { gpu: onGpu(selecting, waveform), twin: inTwin(selecting, waveform) },
    joint: traits.joint && onlyTurns,
    detected: signalling !== undefined,
    signalling,
    transforms: count,
    metrics: onlyTurns ? [] : [POWER_RATIO, FAULTS, ...(candidates.unproven ? [FAULTS, NOT_UNDONE] : [])],
  };
}
