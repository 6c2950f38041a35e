import lambdaShader from '../../../shaders/measures/lambda.wgsl?raw';
import autocorrelationShader from '../../../shaders/measures/autocorrelation.wgsl?raw';
import type { Link } from '../../blocks/link.ts';
import { reducingSink } from '../../gpu/graph/reductions.ts';
import { forwardTransform, inverseTransform } from '../../gpu/graph/transforms.ts';
import { valueBuffer } from '../../gpu/graph/values.ts';
import { f32, wgsl } from '../../gpu/wgsl.ts';
import {
  add,
  conjugate,
  magnitude,
  multiply,
  power,
  scale,
  ZERO,
  type Complex,
  type Signal,
} from '../../theory/complex.ts';
import { range, sum } from '../../theory/integers.ts';
import { BINS, recorder, twinRecord } from '../ccdf/histogram.ts';
import type { FrameGroups } from '../frame-groups.ts';
import { transformCost, type Job } from '../measure.ts';

/** Sums are whole numbers of this part of 1, so that they are exact in any order. Up to 1e9 rows fit a counter. */
const UNIT = 2 ** -18;
/** Added to every term, which makes it positive. */
const BIAS = 16;

/** ρ[l] = Σ X[n + l]·X*[n] (Sandoval, Poitau and Gagnon 2019, eq. 11) */
function aperiodicAutocorrelation(symbol: Signal): Signal {
  return symbol.map((_, lag) =>
    symbol.slice(lag).reduce((total, later, n) => add(total, multiply(later, conjugate(symbol[n]))), ZERO),
  );
}

/** Λ = 1 + (2/ρ[0])·Σ|ρ[l]|, a bound on the PAPR (eq. 12, where ρ[0] = N). */
function peakBound([origin, ...rest]: Signal): number {
  return 1 + (2 * sum(rest.map(magnitude))) / origin.re;
}

/** Over the rows, the means of ρ[l]/(N − l), of its magnitude and of its power. */
export function readLag(
  counters: Float64Array,
  lag: number,
  rows: number,
): { mean: Complex; magnitude: number; power: number } {
  const [re, im, size, square] = range(4).map((i) => (counters[BINS + 4 * lag + i] * UNIT) / rows - BIAS);
  return { mean: { re, im }, magnitude: size, power: square };
}

/** A set of counters is the histogram of Λ, and then four sums for each lag. */
export function setSize(lags: number): number {
  return BINS + 4 * (lags + 1);
}

export function autocorrelationJob(link: Link, subcarriers: number, lags: number, groups: FrameGroups): Job {
  const points = 2 ** Math.ceil(Math.log2(2 * subcarriers));
  const rows = link.symbolsPerFrame * link.antennas.transmitters;
  return {
    counters: groups.counters,
    costPerFrame: 8 * rows * transformCost(points),
    samplesPerFrame: rows,
    gpu(program) {
      const sets = { setOf: groups.gpu(rows), SET_SIZE: setSize(lags) };
      const spectrum = valueBuffer(program, { row: rows, bin: points });
      const squared = wgsl(autocorrelationShader, { keep: spectrum.sink.consume }).get('takePower');
      program.drain(inverseTransform(link.symbols.gpu(program), points), { consume: squared, ignoresPhase: true });
      const rho = forwardTransform(program, spectrum.values, { scale: 1 / points });
      const record = recorder(program, setSize(lags));
      program.drain(rho, reducingSink(wgsl(lambdaShader, { ...sets, record, SUBCARRIERS: subcarriers })));
      const externals = { SUBCARRIERS: subcarriers, FIRST_COUNTER: BINS, UNITS: f32(1 / UNIT), BIAS: f32(BIAS / UNIT) };
      const visit = wgsl(autocorrelationShader, {
        ...externals,
        ...sets,
        load: rho,
        count: program.count,
      }).get('visit');
      program.each('lags', visit, rows, lags + 1);
    },
    twin(frame, tally) {
      const set = tally.subarray(groups.twin(frame) * setSize(lags));
      for (const rho of link.symbols.twin(frame).map(aperiodicAutocorrelation)) {
        twinRecord(set, 0, peakBound(rho));
        for (const lag of range(lags + 1)) {
          const mean = scale(rho[lag], 1 / (subcarriers - lag));
          [mean.re, mean.im, magnitude(mean), power(mean)].forEach(
            (term, i) => (set[BINS + 4 * lag + i] += Math.round((term + BIAS) / UNIT)),
          );
        }
      }
    },
  };
}
