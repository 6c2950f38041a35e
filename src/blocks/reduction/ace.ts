import shader from '../../../shaders/reduction/ace.wgsl?raw';
import type { Values } from '../../gpu/graph/nodes.ts';
import { rowPowers } from '../../gpu/graph/powers.ts';
import { reduced } from '../../gpu/graph/reductions.ts';
import { computed, pointwise } from '../../gpu/graph/values.ts';
import { wgsl, type Declaration } from '../../gpu/wgsl.ts';
import { refuse } from '../../options/errors.ts';
import { integer } from '../../options/fields.ts';
import {
  add,
  conjugate,
  magnitude,
  meanPower,
  multiply,
  phasor,
  scale,
  ZERO,
  type Complex,
  type Signal,
} from '../../theory/complex.ts';
import { lazy } from '../../theory/lazy.ts';
import type { Constellation } from '../modulation/constellation.ts';
import type { Stage } from '../stage.ts';
import { modulate } from '../waveform/ofdm.ts';
import { levelOf, levelOptions } from './level.ts';
import { defineReduction, POWER_RATIO, type ReductionContext } from './reduction.ts';
import { chargedPass, twinChargedPass } from './rows.ts';

// Active constellation extension by smart gradient projection (Krongold and Jones, 2003).

const DEFAULT_LEVEL_DB = 4.86;

/** Half the angle between two points of PSK, as a phasor. */
function sectorEdge({ points }: Constellation): Complex {
  return phasor(0.5 / points.length);
}

/** For each subcarrier, the amplitude on either axis past which a point of QAM is an outer one. 0 where there is no data. */
function outerBounds({ constellation, pointGains }: ReductionContext): number[] {
  const outermost = Math.max(...constellation.axis.map(({ re }) => re));
  return pointGains().map((gain) => Math.abs(gain) * outermost * (1 - 0.5 / (constellation.axis.length - 1)));
}

/** The projection of a clipping error onto the point's allowed extension region. */
function allowedMove(error: Complex, point: Complex, bound: number, constellation: Constellation): Complex {
  if (bound === 0) return ZERO;
  if (constellation.family === 'qam') {
    const outward = (part: 're' | 'im'): number =>
      Math.abs(point[part]) > bound && error[part] * point[part] > 0 ? error[part] : 0;
    return { re: outward('re'), im: outward('im') };
  }
  const outwards = scale(point, 1 / magnitude(point));
  const [turned, upperEdge] = [multiply(error, conjugate(outwards)), sectorEdge(constellation)];
  if (Math.abs(turned.im) * upperEdge.re <= turned.re * upperEdge.im) return error;
  const edge = turned.im < 0 ? conjugate(upperEdge) : upperEdge;
  return multiply(scale(edge, Math.max(0, multiply(turned, conjugate(edge)).re)), outwards);
}

/** With g = Re(x·c*)/|x| and m the highest sample: μ = min (|x[m]| − |x[n]|)/(g[n] − g[m]) over g[n] > 0, or 0 if g[m] ≥ 0. */
function stepSize(signal: Signal, moves: Signal): number {
  const samples = signal.map((x, n) => ({
    amplitude: magnitude(x),
    growth: multiply(x, conjugate(moves[n])).re / magnitude(x),
  }));
  const peak = samples.reduce((highest, sample) => (sample.amplitude > highest.amplitude ? sample : highest));
  const least = samples
    .filter(({ growth }) => growth > 0 && peak.growth < 0)
    .reduce(
      (step, { amplitude, growth }) => Math.min(step, (peak.amplitude - amplitude) / (growth - peak.growth)),
      Infinity,
    );
  return Number.isFinite(least) ? least : 0;
}

function stage(level: number, iterations: number, context: ReductionContext): Stage<'symbols', 'symbols'> {
  const { waveform, grid, constellation } = context;
  const bounds = lazy(() => outerBounds(context));
  const extend = (points: Signal): Signal => {
    const limit = level * Math.sqrt(meanPower(points));
    let subcarriers = points;
    for (let done = 0; done < iterations; done++) {
      const signal = modulate(subcarriers, grid);
      const error = waveform.inBand.twin(signal.map((x) => scale(x, 1 / Math.max(1, magnitude(x) / limit) - 1)));
      const moves = error.map((own, k) => allowedMove(own, points[k], bounds()[k], constellation));
      const step = stepSize(signal, modulate(moves, grid));
      subcarriers = subcarriers.map((point, k) => add(point, scale(moves[k], step)));
    }
    return subcarriers;
  };
  return {
    gpu(input, program) {
      const before = rowPowers(program, input);
      const { re, im } = sectorEdge(constellation);
      const shared = {
        parameter: program.parameters([level, re, im]),
        IS_QAM: constellation.family === 'qam',
        powers: before,
        points: input,
        bounds: program.complexTable(bounds().map((bound) => ({ re: bound, im: 0 }))),
      };
      const signalOf = (values: Values): Values => waveform.gpu(values, program).output;
      let [subcarriers, signal] = [input, signalOf(input)];
      const largestOf = (element: Declaration): Values => reduced(program, computed(signal.axes, element), shader);
      for (let left = iterations; left > 0; left--) {
        const error = pointwise(signal, [shader, 'clippingError'], shared);
        const moves = pointwise(waveform.inBand.gpu(error, program), [shader, 'allowedMove'], shared);
        const inTime = { signal, moves: signalOf(moves) };
        const highest = largestOf(wgsl(shader, inTime).get('growth'));
        const fastestRate = largestOf(wgsl(shader, { ...inTime, highest }).get('closingRate'));
        const moved = (values: Values, along: Values): Values =>
          pointwise(values, [shader, 'moved'], { fastestRate, moves: along });
        subcarriers = moved(subcarriers, moves);
        if (left > 1) signal = moved(signal, inTime.moves);
      }
      return chargedPass(program, before, subcarriers);
    },
    twin: (rows) => twinChargedPass(rows, rows.map(extend)),
  };
}

export const ace = defineReduction({
  type: 'ace',
  help: 'Active constellation extension: outer points move outwards to cancel peaks. The added power is charged',
  options: {
    ...levelOptions(DEFAULT_LEVEL_DB),
    iterations: integer(0, 32).default(3).describe('Iterations of smart gradient projection'),
  },
  build(given, context) {
    if (context.waveform.precoder)
      refuse('', '"ace" moves the point on each subcarrier, and a DFT has spread the points over all. Use "ofdm".');
    if (!['psk', 'qam'].includes(context.constellation.family))
      refuse(
        '',
        `"ace" knows the outer points of PSK and square QAM, not of a ${context.constellation.family} of ${context.constellation.points.length}. Use one of those.`,
      );
    const { level, levelDb } = levelOf(given, DEFAULT_LEVEL_DB);
    return {
      domain: 'symbols',
      stage: stage(level, given.iterations, context),
      movesPoints: true,
      transforms: 3 * given.iterations,
      metrics: [POWER_RATIO],
      derived: { levelDb },
    };
  },
});
