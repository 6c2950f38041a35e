import { EVM_SUMS } from '../../measures/error-vectors.ts';
import { GROUPS } from '../../measures/frame-groups.ts';
import type { Part, SpectraLayout, Tally } from '../../measures/measure.ts';
import { Sums } from '../../measures/sums.ts';
import { longForm } from '../../options/component.ts';
import { isRecord } from '../../options/fields.ts';
import { range } from '../../theory/integers.ts';
import { bandPower } from '../../theory/spectra.ts';
import type { FilledExperiment, Result } from '../format.ts';
import { restoreTally } from '../tallies.ts';

// How earlier versions wrote their experiments and laid out their tallies.

/** Whether a result was counted by a version whose defaults differ from today's. A merge of such results is of today's format. */
export function isBefore03({ environment }: Result): boolean {
  return ['0.1.0', '0.2.0'].includes(environment.crestlab);
}

/** A result's experiment. A search from before the option `method` counted its frames in the order of the tree. */
export function experimentOf({ experiment }: Result): unknown {
  const { measure } = isRecord(experiment) ? experiment : ({} as Partial<FilledExperiment>);
  if (!isRecord(measure) || measure.type !== 'codebook' || 'method' in measure) return experiment;
  return { ...experiment, measure: { ...(measure as object), method: 'tree' } };
}

/** The experiment with each curve's link spelled out, and with the defaults of before version 0.3 where those were not. */
export function asItRan(result: Result): unknown {
  const experiment = longForm(experimentOf(result));
  const measure = longForm(experiment.measure);
  const curves = result.curves.map(({ label, link, preset }) => {
    const { waveform, amplifier } = longForm(link);
    const windowed = preset !== undefined && ['ofdm', 'sc-fdma'].includes(String(longForm(waveform).type));
    const pinned = {
      waveform: { ...(windowed && { window: 0 }), ...longForm(waveform) },
      amplifier: { ...longForm(amplifier), sampleRateHz: undefined },
    };
    return { label, link: { preset, ...link, ...pinned } };
  });
  const limits = 'backoffsDb' in measure || measure.type === 'compare' ? { limits: 'given' } : {};
  return { ...experiment, link: {}, sweep: undefined, curves, measure: { ...limits, ...measure } };
}

/** The counters of one of `Sums`' quantities. */
const LIMBS = 3;

/** The transmitter's tally began with the three sums of the EVM, which now has a pass of its own. */
function evmTallyFrom({ frames, counters }: Tally, { job }: Part): Tally {
  const [before, after] = [counters.length / GROUPS, job.counters / GROUPS];
  const moved = new Float64Array(job.counters);
  for (const group of range(GROUPS))
    moved.set(counters.subarray(group * before, group * before + LIMBS * EVM_SUMS), group * after);
  return { frames, counters: moved };
}

/** A spectrum's tally had every band in all the groups, and the ACLR came from the bands. */
function spectraTallyFrom(stored: unknown, { job }: Part, layout: SpectraLayout): Tally {
  const { frequencies, bandCounters, envelopeCounters, channel } = layout;
  const bands = new Sums(frequencies.length);
  const before = restoreTally(stored, { job: { counters: bands.counters + envelopeCounters } });
  const counters = new Float64Array(job.counters);
  // A frame's group is its number modulo the groups, so two groups make one.
  if (bandCounters > 0)
    before.counters.subarray(0, bands.counters).forEach((count, at) => (counters[at % bandCounters] += count));
  counters.set(before.counters.subarray(bands.counters), bandCounters);
  if (!channel) return { ...before, counters };
  const channels = new Sums(3, GROUPS, bandCounters + envelopeCounters);
  for (const index of range(GROUPS)) {
    const densities = bands.ofGroup(before.counters, index);
    [0, -channel.spacing, channel.spacing].forEach((offset, i) => {
      const power = bandPower(frequencies, (band) => densities[band], channel.centre + offset, channel.width);
      channels.twin(counters, { seed: 0, index }, i, (power * (frequencies[1] - frequencies[0])) / channel.width);
    });
  }
  return { ...before, counters };
}

/** A stored curve's tallies, each at the place of today's part. A pass that its version lacked has no frames. */
export function talliesFor(parts: readonly Part[], stored: readonly unknown[], result: Result): Tally[] {
  if (result.version !== 1) return stored.map((tally, i) => restoreTally(tally, parts.at(i)));
  const left = [...stored];
  const transmitters: Tally[] = [];
  const tallies: Tally[] = [];
  for (const part of parts) {
    const source = part.name === 'evm' ? transmitters.shift() : undefined;
    if (source) tallies.push(evmTallyFrom(source, part));
    else if (part.name !== undefined && part.name !== 'transmitter')
      tallies.push({ frames: 0, counters: new Float64Array(part.job.counters) });
    else if (left.length === 0) break;
    else if (part.spectra) tallies.push(spectraTallyFrom(left.shift(), part, part.spectra));
    else tallies.push(restoreTally(left.shift(), part));
    if (part.name === 'transmitter') transmitters.push(tallies[tallies.length - 1]);
  }
  return tallies;
}

/** A finished tally that ends between two checks of its stop rule was merged. Version 0.1.0 did not note which frames it had used. */
export function pastShards(
  tallies: readonly Tally[],
  parts: readonly Part[],
  isFinished: (part: Part, tally: Tally) => boolean,
): Tally[] {
  return tallies.map((tally, i) =>
    tally.frames > 0 && !tally.skipped && !isFinished(parts[i], tally) && (parts[i].stop?.progress(tally) ?? 0) >= 1
      ? { ...tally, skipped: parts[i].frames - tally.frames }
      : tally,
  );
}
