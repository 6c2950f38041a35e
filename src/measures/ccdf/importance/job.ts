import { d } from 'typegpu';
import aimShader from '../../../../shaders/measures/importance/aim.wgsl?raw';
import drawShader from '../../../../shaders/measures/importance/draw.wgsl?raw';
import recordShader from '../../../../shaders/measures/importance/record.wgsl?raw';
import weighShader from '../../../../shaders/measures/importance/weigh.wgsl?raw';
import type { Frame } from '../../../blocks/frame.ts';
import { randomBits, twinRandomWords } from '../../../blocks/random.ts';
import type { Waveform } from '../../../blocks/waveform/waveform.ts';
import { angles } from '../../../gpu/angles.ts';
import { rowPowers } from '../../../gpu/graph/powers.ts';
import { computed } from '../../../gpu/graph/values.ts';
import type { Program } from '../../../gpu/program.ts';
import { complexArray, f32, reading, wgsl, writing } from '../../../gpu/wgsl.ts';
import {
  meanPower,
  multiply,
  peakPower,
  phasor,
  power,
  scale,
  type Complex,
  type Signal,
} from '../../../theory/complex.ts';
import { range, sum } from '../../../theory/integers.ts';
import { lazy } from '../../../theory/lazy.ts';
import { transformCost, type Job } from '../../measure.ts';
import { mixtureFor, type Mixture } from './mixture.ts';
import type { Subcarriers, Tilt } from './tilts.ts';
import { twinRecordWeight, WEIGHT_COUNTERS, weightConstants } from './weights.ts';

/** A symbol this much likelier under the mixture has no weight that the tally can hold, and more would overflow f32. */
const MOST_EXPONENT = 70;
const PLAIN: Tilt = { lambda: 0, mu: 0 };

function addKernels(program: Program, subcarriers: Subcarriers, mixture: Mixture, waveform: Waveform): void {
  const { constellation, amplitudes, frequencies, points, ownMean } = subcarriers;
  const { tilts, targetLevels, special, phases, allPhases, cumulative, share } = mixture;
  const { length } = amplitudes;
  const aims = program.scratch(d.vec4u, 1);
  const random = randomBits('data', 1, Infinity).vector;
  const factors = [...tilts, PLAIN].map(({ lambda, mu }) => ({ re: lambda, im: mu }));
  const aim = wgsl(aimShader, {
    random,
    TILTS: tilts.length,
    tilts: program.complexTable(factors),
    aims: writing(aims),
    cumulative: program.wordTable(cumulative),
    DIRECTIONS: points * phases,
    PHASES: phases,
    PHASE_STEP: Math.round(2 ** 32 / allPhases),
    turns: program.wordTable(range(points).map((time) => Math.round((2 ** 32 * time) / points))),
  });
  program.each('aim', aim.get('visit'), 1, 1);

  const draw = wgsl(drawShader, {
    random,
    ...angles,
    aims: reading(aims),
    SCALE: f32(length ** -0.5),
    POINTS: complexArray(constellation.axis),
    AXIS_POINTS: constellation.axis.length,
    SQUARE: constellation.family === 'qam',
    subcarriers: program.complexTable(
      amplitudes.map((amplitude, k) => ({ re: amplitude * Math.sqrt(length), im: frequencies[k] })),
    ),
  });
  const data = computed({ subcarrier: length }, draw.get('load'));
  const powers = rowPowers(program, data);
  const weigh = wgsl(weighShader, {
    TILTS: complexArray(factors),
    OFFSETS: complexArray(tilts.map(({ offset }) => ({ re: offset, im: 0 }))),
    LEVELS: targetLevels,
    SPECIAL: tilts.length - targetLevels,
    isSpecial: program.wordTable(special.map(Number)),
    powers,
    PENALISED: tilts.some(({ mu }) => mu > 0),
    MOST_EXPONENT: f32(MOST_EXPONENT),
  });
  const record = wgsl(recordShader, {
    ...weightConstants,
    powers,
    count: program.count,
    OWN_MEAN: ownMean,
    PLAIN_SHARE: f32(share),
  });
  const reduce = { merge: record.get('merge'), finish: record.get('finish') };
  program.drain(waveform.gpu(data, program).output, { consume: weigh.get('consume'), reduce, ignoresPhase: true });
}

/** One of some points, in proportion to exp(exponent). */
function drawFrom(points: Signal, exponent: (point: Complex) => number, word: number): Complex {
  const exponents = points.map(exponent);
  const odds = exponents.map((value) => Math.exp(value - Math.max(...exponents)));
  let left = (sum(odds) * word) / 2 ** 32;
  return points.find((_, i) => (left -= odds[i]) < 0) ?? points[points.length - 1];
}

function drawSymbol(
  frame: Frame,
  { constellation, amplitudes, frequencies, points }: Subcarriers,
  mixture: Mixture,
): Signal {
  const { tilts, cumulative, phases, allPhases } = mixture;
  const words = twinRandomWords(frame, 'data', 0, 4 * (1 + amplitudes.length));
  const chosen = cumulative.findIndex((bound) => bound >= words[0]);
  const direction = cumulative
    .subarray(tilts.length + 1 + chosen * points * phases)
    .findIndex((bound) => bound >= words[1]);
  const { lambda, mu } = tilts.at(chosen) ?? PLAIN;
  return amplitudes.map((amplitude, k) => {
    const turn = phasor((frequencies[k] * Math.floor(direction / phases)) / points - (direction % phases) / allPhases);
    const exponent = (x: Complex): number => lambda * amplitude * multiply(x, turn).re - mu * amplitude ** 2 * power(x);
    const axes = constellation.family === 'qam' ? [phasor(0), phasor(0.25)] : [phasor(0)];
    const parts = axes.map((axis, i) =>
      drawFrom(
        constellation.axis.map((x) => multiply(x, axis)),
        exponent,
        words[4 * (1 + k) + i],
      ),
    );
    const point = { re: sum(parts.map(({ re }) => re)), im: sum(parts.map(({ im }) => im)) };
    return scale(point, amplitude * Math.sqrt(amplitudes.length));
  });
}

/** The likelihood ratio of the mixture to the untilted distribution, with the sum over the phases written out. */
function densityOf(signal: Signal, { tilts, special, allPhases, share }: Mixture): number {
  const turns = range(allPhases).map((i) => phasor(i / allPhases));
  const mean = meanPower(signal);
  let density = share;
  for (const tilt of tilts) {
    for (const x of signal.filter((_, time) => special[time] === tilt.special)) {
      for (const { re, im } of turns)
        density += Math.exp(tilt.lambda * (x.re * re + x.im * im) - tilt.mu * mean + tilt.offset) / allPhases;
    }
  }
  return density;
}

/** Importance sampling: draws symbols exponentially tilted towards a peak, and weights each by its likelihood ratio. */
export function importanceJob(subcarriers: Subcarriers, leastProbability: number, waveform: Waveform): Job {
  const mixture = lazy(() => mixtureFor(subcarriers, leastProbability));
  return {
    counters: WEIGHT_COUNTERS,
    costPerFrame: 8 * transformCost(subcarriers.points),
    samplesPerFrame: 1,
    gpu: (program) => addKernels(program, subcarriers, mixture(), waveform),
    twin(frame, tally) {
      const [signal] = waveform.twin([drawSymbol(frame, subcarriers, mixture())], frame).output;
      twinRecordWeight(
        tally,
        peakPower(signal) / (subcarriers.ownMean ? meanPower(signal) : 1),
        1 / densityOf(signal, mixture()),
      );
    },
  };
}
