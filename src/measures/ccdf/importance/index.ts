import type { Link } from '../../../blocks/link.ts';
import type { Constellation } from '../../../blocks/modulation/constellation.ts';
import { refuse } from '../../../options/errors.ts';
import { gridOf } from '../../measure.ts';
import type { Sampler } from '../precision.ts';
import { importanceJob } from './job.ts';
import { weightedDistribution } from './weights.ts';

/** The table of a longer symbol's directions would not fit in one buffer. */
const MAX_POINTS = 2 ** 17;
/** A run for a precision takes at least LEAST_SYMBOLS, and gives up on a level still absent after PATIENCE symbols. */
const [LEAST_SYMBOLS, PATIENCE] = [2 ** 12, 2 ** 20];

/** The constellations whose points the sampler can tilt towards a peak. */
const TILTED: readonly Constellation['family'][] = ['psk', 'qam'];

/** Why importance sampling does not cover a link, if it does not. Each block must have the trait that the sampler relies on. */
export function whyNoImportance(link: Link, statistic: unknown): string | undefined {
  const { code, modulation, waveform, mimo, reduction, frontEnd, amplifier } = link.settings;
  const { constellation, turnAt } = link.modulation;
  const points = link.waveform.grid?.samplesPerSymbol ?? 0;
  const reasons = [
    statistic === 'sample' && 'it weighs the peaks of symbols, and the statistic is "sample"',
    !link.waveform.onePointPerSubcarrier && `the waveform "${waveform.type}" is not one point on each subcarrier`,
    !link.code.independentBits && `the code "${code.type}" makes the subcarriers depend on each other`,
    reduction.length > 0 && `the method "${reduction[0].type}" makes the samples no sum of independent subcarriers`,
    turnAt !== undefined && `it draws every point from one constellation, and "${modulation.type}" has two`,
    !TILTED.includes(constellation.family) &&
      `it draws points of PSK or square QAM, and "${modulation.type}" is a ${constellation.family} constellation`,
    link.weighting.phases !== undefined && 'it takes real weights, and these are complex',
    link.source.ones !== undefined && 'it draws equally likely points, and the source is "biased"',
    frontEnd !== undefined && `the front end's "${frontEnd[0].type}" works across the edges of symbols`,
    link.amplifier !== undefined &&
      `the amplifier "${amplifier.type}" makes the samples no sum of independent subcarriers`,
    Boolean(link.waveform.pilots?.size) && 'pilots depend on each other',
    (link.antennas.layers > 1 || link.antennas.precode !== undefined) &&
      `it draws one antenna, and mimo is "${mimo.type}"`,
    points > MAX_POINTS && `it takes ${MAX_POINTS} samples a symbol, and there are ${points}`,
  ];
  return reasons.find((reason) => reason !== false);
}

interface Options {
  readonly symbols: number;
  readonly probabilities: readonly number[];
  readonly normalisation: string;
  readonly statistic: string;
}

export function importanceSampler({ symbols, probabilities, normalisation, statistic }: Options, link: Link): Sampler {
  const reason = whyNoImportance(link, statistic);
  if (reason) refuse('method', `"importance" does not cover this link: ${reason}. Use "auto".`);
  const { frequencies, samplesPerSymbol } = gridOf(link);
  const subcarriers = {
    frequencies,
    points: samplesPerSymbol,
    constellation: link.modulation.constellation,
    ownMean: normalisation === 'symbol',
    amplitudes: frequencies.map((_, k) => (link.weighting.weights?.[k] ?? 1) / Math.sqrt(frequencies.length)),
  };
  return {
    part: { job: importanceJob(subcarriers, Math.min(...probabilities), link.waveform), frames: symbols },
    leastFrames: LEAST_SYMBOLS,
    summarise: (tally) => weightedDistribution(tally, probabilities),
    givesUp: (_, { frames }) => frames >= PATIENCE,
  };
}
