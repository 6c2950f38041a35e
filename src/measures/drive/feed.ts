import type { Link } from '../../blocks/link.ts';
import type { UniformValues } from '../../gpu/uniforms.ts';
import { clamp } from '../../theory/integers.ts';
import { sampleJob } from '../ccdf/jobs.ts';
import { framesFor, gridOf, transmitterCost, type Part, type Tally } from '../measure.ts';
import { powerDistributionOf, type PowerDistribution } from './powers.ts';
import type { Rows } from './rows.ts';

/** What goes into a link's front end, at a mean power of 1: its simulated stream, or a recording. */
export interface Feed {
  /** The feed's own passes, and the uniforms that follow from as many of their tallies as there are. */
  readonly parts: readonly Part[];
  readonly uniforms: (tallies: readonly Tally[]) => UniformValues;
  readonly rows: Rows;
  /** For a recording: the uniforms that delay the EVM's reference signal by the amplifier's fractional delay. */
  readonly reference?: (fraction: number) => UniformValues;
  /** The frames of a pass that wants about so many samples, and the samples that they have. A recording is taken whole. */
  passFor(samples: number): Record<'frames' | 'samples', number>;
  /** The pass that counts the powers which leave the front end. */
  histogram(): Part & { readonly powers: (tally: Tally) => PowerDistribution };
}

/** Enough for a back-off to a hundredth of a dB. */
const SUBCARRIERS_WANTED = 2 ** 19;

export function simulatedFeed(link: Link): Feed {
  const { beforeFrontEnd: tap } = link;
  return {
    parts: [],
    uniforms: () => new Map(),
    rows: {
      costPerFrame: transmitterCost(link),
      gpu: (program) => tap.gpu(program),
      twin: tap.twin,
    },
    passFor(samples) {
      const perFrame = link.symbolsPerFrame * link.antennas.transmitters * gridOf(link).samplesPerSymbol;
      const frames = clamp(Math.ceil(samples / perFrame), 2, 4096);
      return { frames, samples: frames * perFrame };
    },
    histogram: () => ({
      job: { ...sampleJob({ ...link, ...link.unamplified }, false), samplesPerFrame: 0 },
      frames: framesFor(link, SUBCARRIERS_WANTED),
      powers: ({ counters }) => powerDistributionOf(counters),
    }),
  };
}
