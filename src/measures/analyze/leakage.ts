import { sum } from '../../theory/integers.ts';
import { GROUPS } from '../frame-groups.ts';
import type { Job, Measurement } from '../measure.ts';
import { spectrumOf, type Bounds, type SpectrumOutcome } from '../spectrum/bands.ts';
import { BandSums, ChannelSums } from '../spectrum/periodogram.ts';
import type { Estimator, Sums } from '../sums.ts';
import { segmentsOf } from './segments.ts';
import type { Path } from './signals.ts';

// A segment's window spreads each frequency over some bins. Where the segments of a recording's spectrum are too short for
// the gap between its channels, or for its mask, a pass with longer segments measures the ACLR and the mask margin.

/** A Hann window leaks less than −100 dB across this many bins. */
const BINS_IN_GAP = 32;
/** For a mask with no resolution bandwidth: the bins between its two closest points. */
const BINS_IN_SLOPE = 8;
const LONGEST_SEGMENT = 2 ** 18;

/** What a recording's spectrum is measured against, and its sample rate in the same unit. */
export interface SpectrumScope {
  readonly bounds: Bounds;
  readonly sampleRate: number;
}

export type Leakage = Pick<SpectrumOutcome, 'aclrDb' | 'maskMarginDb'>;

function widestBin({ channel, mask }: Bounds): number {
  const steps =
    mask?.offsets.map((offset, i) => offset - (mask.offsets[i - 1] ?? -offset)).filter((step) => step > 0) ?? [];
  const forMask = mask?.resolution ?? Math.min(...steps) / BINS_IN_SLOPE;
  return Math.min(forMask, channel ? (channel.spacing - channel.width) / BINS_IN_GAP : Infinity);
}

/** The ACLR and mask margin from longer segments. Undefined where `usual` samples are enough. */
export function measureLeakage(
  path: Path,
  { bounds, sampleRate }: SpectrumScope,
  usual: number,
): Measurement<Leakage> | undefined {
  const needed = sampleRate / widestBin(bounds);
  if (needed <= usual) return undefined;
  const segments = segmentsOf(path, Math.min(LONGEST_SEGMENT, 2 ** Math.ceil(Math.log2(needed))));
  const bins = { length: segments.length, binWidth: sampleRate / segments.length };
  const bands = bounds.mask && new BandSums(bins);
  const channels = bounds.channel && new ChannelSums(bounds.channel, bins, bands?.sums.counters ?? 0);
  const all = [bands, channels].filter((sums) => sums !== undefined);
  const job: Job = {
    counters: sum(all.map(({ sums }) => sums.counters)),
    costPerFrame: segments.costPerFrame,
    samplesPerFrame: 0,
    upload: segments.upload,
    gpu(program) {
      const spectrum = segments.gpu(program).signal;
      for (const sums of all) sums.gpu(program, spectrum);
    },
    twin(frame, tally) {
      const { signal } = segments.twin(frame);
      for (const sums of all) sums.twin(tally, frame, [signal]);
    },
  };
  return {
    unit: 'samples',
    parts: [{ name: 'leakage', job, frames: segments.frames }],
    summarise([tally]) {
      const estimator = (sums: Sums): Estimator | undefined =>
        segments.frames < GROUPS ? sums.readExactly(tally) : sums.read(tally);
      return {
        aclrDb: channels?.aclrDb(estimator(channels.sums)),
        maskMarginDb: bands && spectrumOf(bands.frequencies, estimator(bands.sums), { mask: bounds.mask }).maskMarginDb,
      };
    },
  };
}
