import type { Link } from '../../blocks/link.ts';
import { fromDb } from '../../theory/complex.ts';
import { pskBer, qamBer, rayleighSnr, steadySnr } from '../../theory/error-rate.ts';

/**
 * The exact BER at each Es/N0, for a link that has one: no code, no distortion, and decisions by the nearest point.
 * With a constant envelope it is the limit at high SNR, where a phase detector multiplies the SNR by rmsPhase².
 */
export function closedForm(link: Link): ((esn0Db: number) => number) | undefined {
  const { code, modulation, antennas, channel, waveform, settings } = link;
  const { family, points, axis } = modulation.constellation;
  const binary = axis.length === 2;
  const distorts = link.reductions.some(({ domain }) => domain === 'samples');
  if (code.facts || distorts || channel.offset || (settings.modulation.llr === 'exact' && !binary)) return undefined;

  const { precoder, rmsPhase } = waveform;
  if ((precoder && channel.selective) || (rmsPhase !== undefined && channel.fading)) return undefined;

  const branches = antennas.transmitters * antennas.receivers;
  const levels = axis.map(({ re }) => re);
  return (esn0Db) => {
    const perBranch = (fromDb(esn0Db) * (rmsPhase ?? 1) ** 2) / antennas.transmitters;
    const snr = channel.fading ? rayleighSnr(perBranch, branches) : steadySnr(perBranch * branches);
    return family === 'psk' ? pskBer(points, snr) : qamBer(levels, snr);
  };
}
