import picrShader from '../../../shaders/measures/picr.wgsl?raw';
import type { Link } from '../../blocks/link.ts';
import { reduced } from '../../gpu/graph/reductions.ts';
import { forwardTransform, inverseTransform } from '../../gpu/graph/transforms.ts';
import { scattered, times } from '../../gpu/graph/values.ts';
import { f32 } from '../../gpu/wgsl.ts';
import { refuse } from '../../options/errors.ts';
import { real } from '../../options/fields.ts';
import { multiply, phasor, power, scale, subtract, ZERO, type Complex, type Signal } from '../../theory/complex.ts';
import { dft, inverseDft } from '../../theory/dft.ts';
import { modulo, range } from '../../theory/integers.ts';
import { leakage } from '../../theory/interference.ts';
import { drawOptions, measureDistribution } from '../ccdf/draw.ts';
import { histogramJob, largestRatio, twinLargestRatios, type SymbolRatio } from '../ccdf/ratio.ts';
import { gridOf, measureFamily, transmitterCost } from '../measure.ts';
import type { PicrOutcome } from './outcome.ts';
import { picrView } from './view.ts';

const LEAST_OFFSET = 1e-3;
/** A subcarrier with less power than this counts as empty. */
const EMPTY = 1e-9;

export const frequencyOffsetOption = real(-0.5, 0.5)
  .default(0.1)
  .describe('The carrier frequency offset ε at which the PICR is taken, in subcarrier spacings');

export function checkedOffset(offset: number): number {
  if (Math.abs(offset) >= LEAST_OFFSET) return offset;
  return refuse(
    'frequencyOffset',
    `${offset} makes next to no interference. Use at least ±${LEAST_OFFSET}, such as 0.1.`,
  );
}

/** PICR = max |y[k] − S₀·c[k]|² / |S₀·c[k]|², where y = DFT(IDFT(c)·exp(j2πεn/size)) (Sathananthan 2002, eq. 6). */
function picrOf(sent: Signal, offset: number): number {
  const size = sent.length;
  const own = leakage(0, offset, size);
  const received = dft(inverseDft(sent).map((x, n) => multiply(scale(x, 1 / size), phasor((offset * n) / size))));
  return sent.reduce((largest, point, k) => {
    const carrier = multiply(own, point);
    return power(carrier) > EMPTY ? Math.max(largest, power(subtract(received[k], carrier)) / power(carrier)) : largest;
  }, 0);
}

function picrRatio(link: Link, offset: number): SymbolRatio {
  const { fftSize, frequencies } = gridOf(link);
  if (link.waveform.constantEnvelope)
    refuse(
      '/link.waveform',
      `"${link.settings.waveform.type}" has no point on a subcarrier, so no PICR. Measure ber with a frequencyOffset.`,
    );
  const bins = (): number[] => frequencies.map((frequency) => modulo(frequency, fftSize));
  return {
    costPerFrame: 4 * transmitterCost(link),
    gpu(program) {
      const sent = scattered(program, link.subcarriers.gpu(program), bins(), { bin: fftSize });
      // With S₀ taken off the offset's phasor, the transform gives the interference alone, with no cancelling in f32.
      const own = leakage(0, offset, fftSize);
      const error = range(fftSize).map((n) => subtract(phasor((offset * n) / fftSize), own));
      const offsetSignal = times(program, inverseTransform(sent, fftSize), error);
      const interference = forwardTransform(program, offsetSignal, { scale: 1 / fftSize });
      const externals = { sent, CARRIER: f32(power(own)), EMPTY: f32(EMPTY) };
      return largestRatio(link, reduced(program, interference, picrShader, externals), false);
    },
    twin(frame) {
      const picrs = link.subcarriers.twin(frame).map((points) => {
        const sent = new Array<Complex>(fftSize).fill(ZERO);
        bins().forEach((bin, k) => (sent[bin] = points[k]));
        return picrOf(sent, offset);
      });
      return twinLargestRatios(link, picrs);
    },
  };
}

export const picr = measureFamily<PicrOutcome>()({
  type: 'picr',
  view: picrView,
  help: "How often a symbol's peak interference-to-carrier ratio, under a frequency offset, exceeds each level",
  options: { ...drawOptions, frequencyOffset: frequencyOffsetOption },
  build(options, link) {
    const ratio = (own: Link): SymbolRatio => picrRatio(own, checkedOffset(options.frequencyOffset));
    return measureDistribution(options, link, { ratio, job: (own) => histogramJob(own, ratio(own)) });
  },
});
