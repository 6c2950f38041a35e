import shader from '../../../shaders/front-end/clipping-error.wgsl?raw';
import { pointwise } from '../../gpu/graph/values.ts';
import { integer, real } from '../../options/fields.ts';
import { add, fromDb, magnitude, scale } from '../../theory/complex.ts';
import { range } from '../../theory/integers.ts';
import { windowedSinc, withUnitSum } from '../../theory/pulses.ts';
import { fir } from '../stream/fir.ts';
import { inSeries, type StreamStep } from '../stream/stream-step.ts';
import { bandOf, defineFrontEnd, derivedTaps, tapsOf, tapsOption, widthOptions, type Band } from './block.ts';
import { peakPasses } from './peaks.ts';

// Crest-factor reduction on the stream. The threshold is set against the mean power before the first pass, and stays.

const PULSE_BETA = 5;
/** The default lengths, in periods of the signal's bandwidth: of a window, and the least of a band-limited pulse. */
const LOBES = { window: 10, pulse: 20 };

const levelDb = real(-10, 30).default(7).describe("The threshold in dB over the mean power of the block's input");
const passes = integer(1, 16);
const PASSES_HELP = 'Passes, each of which works on the peaks that the one before has left';
const pulseOptions = {
  levelDb,
  taps: tapsOption.describe(
    'The length of the pulse, an odd number of samples after oversampling. By default enough for the gap to the adjacent channel',
  ),
  passes: passes.default(2).describe(PASSES_HELP),
  ...widthOptions,
};

function amplitudeOf(db: number): number {
  return Math.sqrt(fromDb(db));
}

/** A pulse with the signal's band, whose edges end within the guard band. */
function pulseFor({ width, guard }: Band, taps: number | undefined): number[] {
  return windowedSinc(tapsOf(taps, Math.max(2 / guard, LOBES.pulse / width)), Math.min(1, width), PULSE_BETA);
}

/** y = x + filter(clip(x) − x). Only the error is filtered, so the signal itself has no ripple. */
function clipAndFilterPass(threshold: number, taps: readonly number[]): StreamStep {
  const filter = fir(taps);
  return {
    memory: filter.memory,
    gpu(input, program) {
      const error = pointwise(input, [shader, 'clippingError'], { parameter: program.parameters([threshold]) });
      return pointwise(input, [shader, 'corrected'], { filtered: filter.gpu(error, program) });
    },
    twin(signal, frame) {
      const error = signal.map((x) => scale(x, 1 / Math.max(1, magnitude(x) / threshold) - 1));
      return filter.twin(error, frame).map((filtered, n) => add(signal[n], filtered));
    },
  };
}

export const peakCancellation = defineFrontEnd({
  type: 'peak-cancellation',
  help: "Subtracts a pulse of the signal's own band from each peak. It costs EVM, and next to no ACLR",
  options: pulseOptions,
  build(options, context) {
    const band = bandOf(options, context);
    const pulse = pulseFor(band, options.taps);
    const step = peakPasses('cancel', amplitudeOf(options.levelDb), pulse, options.passes);
    return { step, derived: derivedTaps(pulse.length, context) };
  },
});

export const peakWindowing = defineFrontEnd({
  type: 'peak-windowing',
  help: 'Turns the gain down under a Hann window round each peak. A longer window costs more EVM and less ACLR',
  options: {
    levelDb,
    taps: tapsOption.describe(
      `The length of the window, an odd number of samples after oversampling. By default ${LOBES.window} periods of the bandwidth`,
    ),
    passes: passes.default(1).describe(PASSES_HELP),
  },
  build(options, context) {
    const band = bandOf({}, context);
    const taps = tapsOf(options.taps, LOBES.window / band.width);
    const window = range(taps).map((i) => Math.cos((Math.PI * (i - (taps - 1) / 2)) / (taps + 1)) ** 2);
    const step = peakPasses('window', amplitudeOf(options.levelDb), window, options.passes);
    return { step, derived: derivedTaps(taps, context) };
  },
});

export const clipAndFilter = defineFrontEnd({
  type: 'clip-and-filter',
  help: "Clips the stream, and filters the clipping error to the signal's band. Peaks grow back, so it needs several passes",
  options: pulseOptions,
  build(options, context) {
    const band = bandOf(options, context);
    const pulse = pulseFor(band, options.taps);
    const pass = clipAndFilterPass(amplitudeOf(options.levelDb), withUnitSum(pulse));
    return { step: inSeries(range(options.passes).map(() => pass)), derived: derivedTaps(pulse.length, context) };
  },
});
