import type { Link } from '../../blocks/link.ts';
import { fromDb } from '../../theory/complex.ts';
import { fadingSnr, pskBer, qamBer, steadySnr } from '../../theory/error-rate.ts';
import { sum } from '../../theory/integers.ts';

/** The closed form is evaluated once for each subcarrier weight. */
const MAX_WEIGHTS = 256;
/** The most partly padded points per coded bit. Padding takes only some bits of a label, and those differ in BER. */
const MAX_PART_POINTS = 0.01;

/**
 * The exact BER at each Es/N0, for a link that has one: no code, no distortion, equally likely points of PSK or square QAM,
 * a receiver that is told the channel and any side information, and decisions by the nearest point.
 * With a constant envelope it is the limit at high SNR, where a phase detector multiplies the SNR by rmsPhase².
 */
export function closedForm(link: Link): ((esn0Db: number) => number) | undefined {
  const { code, modulation, antennas, channel, waveform, settings } = link;
  const { family, points, axis } = modulation.constellation;
  const binary = axis.length === 2;
  const distorts = link.distorts || link.reductions.some(({ lossless, detected }) => !lossless || detected);
  const impaired = channel.oscillator ?? channel.convolution ?? link.receiver.estimation;
  if (code.facts || distorts || impaired || (settings.modulation.llr === 'exact' && !binary)) return undefined;

  const { diversity: branches, layers, multiplexed } = antennas;
  if (branches === undefined || (multiplexed && channel.kFactor)) return undefined;
  if (!['psk', 'qam'].includes(family) || (link.source.ones !== undefined && !binary)) return undefined;

  const partPoints = sum(link.padding().map((share) => Number(share > 0 && share < 1)));
  if (!binary && partPoints > MAX_PART_POINTS * code.codedBits) return undefined;
  const { precoder, constantEnvelope } = waveform;
  const { weights } = link.weighting;
  if (weights && weights.length > MAX_WEIGHTS) return undefined;
  if ((precoder && (channel.selective || weights)) || (constantEnvelope && channel.fading)) return undefined;

  const levels = axis.map(({ re }) => re);
  const gain = (link.layout.dataPower * (constantEnvelope?.rmsPhase ?? 1) ** 2) / layers;
  const berAt = (perBranch: number): number => {
    const snr = channel.fading ? fadingSnr(perBranch, branches, channel.kFactor) : steadySnr(perBranch * branches);
    return family === 'psk' ? pskBer(points, snr) : qamBer(levels, snr);
  };
  if (!weights) return (esn0Db) => berAt(fromDb(esn0Db) * gain);
  // Only the codeword's bits count, so a subcarrier with padding counts for less.
  const uses = link.padding().map((share) => link.symbolsPerCodeword - share);
  return (esn0Db) => sum(weights.map((weight, k) => uses[k] * berAt(fromDb(esn0Db) * gain * weight ** 2))) / sum(uses);
}
