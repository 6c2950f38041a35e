// A standard's EVM counts only the error on the subcarriers, after each has been equalised. A recording has no known
// subcarriers, so the bins of Welch's segments stand in for them, within the recording's band.

import { occupiedBandOf } from '../../blocks/source/index.ts';
import { power, toDb } from '../../theory/complex.ts';
import { signedBin } from '../../theory/dft.ts';
import { sum } from '../../theory/integers.ts';
import { aboveFloor } from '../evm.ts';
import type { Estimated } from '../facts.ts';
import type { Job, Measurement } from '../measure.ts';
import { ResponseSums } from '../response.ts';
import { exactly } from '../sums.ts';
import { segmentsOf } from './segments.ts';
import type { Path } from './signals.ts';

const BINS = 256;
/** A bin's gain is fitted to the segments, and would follow the error too if they were few. */
const LEAST_SEGMENTS = 64;

/** The EVM in dB of a recording under a preset, against its original. */
export function measureStandardEvm(path: Path): Measurement<Estimated | undefined> {
  const { source } = path;
  const { low = -0.5, high = 0.5 } = occupiedBandOf(source) ?? {};
  const samples = (source.facts?.samples ?? 0) * source.options.oversampling;
  const wanted = Math.min(BINS / (high - low), (2 * samples) / LEAST_SEGMENTS, 2 ** 14);
  const segments = segmentsOf(path, 2 ** Math.max(4, Math.floor(Math.log2(wanted))));
  const sums = new ResponseSums(segments.length);
  const job: Job = {
    counters: sums.counters,
    costPerFrame: 2 * segments.costPerFrame,
    samplesPerFrame: 0,
    upload: segments.upload,
    gpu(program) {
      const { original, signal } = segments.gpu(program);
      sums.gpu(program, original, signal);
    },
    twin(frame, tally) {
      const { original, signal } = segments.twin(frame);
      sums.twin(tally, frame, [original], [signal]);
    },
  };
  const inBand = (bin: number): boolean => {
    const frequency = signedBin(bin, segments.length) / segments.length;
    return frequency >= low && frequency <= high;
  };
  return {
    unit: 'samples',
    parts: [{ name: 'recorded-evm', job, frames: segments.frames }],
    summarise([tally]) {
      const bins = sums.read(tally, () => tally.frames).filter((_, bin) => inBand(bin));
      const error = sum(bins.map(({ gain, distortion }) => distortion / power(gain)));
      return aboveFloor(exactly(toDb(error / sum(bins.map(({ sentPower }) => sentPower)))));
    },
  };
}
