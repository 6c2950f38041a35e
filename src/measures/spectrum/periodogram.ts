import shader from '../../../shaders/measures/welch.wgsl?raw';
import type { Frame } from '../../blocks/frame.ts';
import type { Values } from '../../gpu/graph/nodes.ts';
import type { Program } from '../../gpu/program.ts';
import { Module, wgsl, type Externals } from '../../gpu/wgsl.ts';
import { toDb, type Signal } from '../../theory/complex.ts';
import { divisors, range, sum } from '../../theory/integers.ts';
import { bandPower, meanPowers } from '../../theory/spectra.ts';
import type { Estimated } from '../facts.ts';
import { GROUPS } from '../frame-groups.ts';
import { byAntenna, Sums, type Estimator } from '../sums.ts';
import { LEAST_DENSITY, type ChannelPlan } from './bands.ts';

// Sums over the spectra of Welch's segments. A segment has `length` bins, `binWidth` apart on the spectrum's own axis.

const MAX_BANDS = 2048;
/** Half the usual groups, since the bands are most of a stored result. Their intervals are 11% wider for it. */
export const BAND_GROUPS = 8;
const BINS_AN_INVOCATION = 256;

export type Bins = Readonly<Record<'length' | 'binWidth', number>>;

function moduleFor(program: Program, spectra: Values, sums: Sums, own: Externals, ANTENNAS = 1): Module {
  const shared = { spectra, accumulate: sums.gpu(program) };
  return wgsl(shader, { ...shared, LENGTH: spectra.length, ROWS: spectra.rows / ANTENNAS, ANTENNAS, ...own });
}

/** The density in equal bands, each of one or more bins. */
export class BandSums {
  readonly sums: Sums;
  /** The centre of each band. */
  readonly frequencies: readonly number[];
  /** The bins in a band. */
  private readonly merged: number;

  constructor({ length, binWidth }: Bins) {
    const merged = divisors(length).find((count) => length / count <= MAX_BANDS) ?? length;
    this.merged = merged;
    this.sums = new Sums(length / merged, BAND_GROUPS);
    this.frequencies = range(length / merged).map((band) => (band * merged + (merged - 1) / 2 - length / 2) * binWidth);
  }

  gpu(program: Program, spectra: Values): void {
    const module = moduleFor(program, spectra, this.sums, { MERGED: this.merged });
    program.each('welch', module.get('addBand'), 1, this.frequencies.length);
  }

  twin(tally: Float64Array, frame: Frame, spectra: readonly Signal[]): void {
    const [powers, { merged }] = [meanPowers(spectra), this];
    for (const band of this.frequencies.keys())
      this.sums.twin(tally, frame, band, sum(powers.slice(band * merged, (band + 1) * merged)) / merged);
  }
}

function leakageRatioDb(density: (channel: number) => number): number {
  return toDb(density(0) / Math.max(density(1), density(2), LEAST_DENSITY));
}

/** The densities in a channel and in its two neighbours, from single bins. A band that straddled an edge would leak across it. */
export class ChannelSums {
  readonly sums: Sums;
  /** In bins from the lowest frequency. */
  private readonly plan: ChannelPlan;

  /** `first` is the position of its first counter in the tally. A frame's segments are those of one antenna after another. */
  constructor(
    { centre, width, spacing }: ChannelPlan,
    { length, binWidth }: Bins,
    first: number,
    private readonly antennas = 1,
  ) {
    this.sums = new Sums(3 * antennas, GROUPS, first);
    this.plan = { centre: length / 2 + centre / binWidth, width: width / binWidth, spacing: spacing / binWidth };
  }

  gpu(program: Program, spectra: Values): void {
    const { centre, width, spacing } = this.plan;
    const plan = program.complexTable([
      { re: centre, im: spacing },
      { re: width, im: 0 },
    ]);
    const module = moduleFor(program, spectra, this.sums, { plan, MERGED: BINS_AN_INVOCATION }, this.antennas);
    program.each(
      'channels',
      module.get('addToChannels'),
      this.antennas,
      Math.ceil(spectra.length / BINS_AN_INVOCATION),
    );
  }

  twin(tally: Float64Array, frame: Frame, spectra: readonly Signal[]): void {
    const [segments, { centre, width, spacing }] = [spectra.length / this.antennas, this.plan];
    for (const antenna of range(this.antennas)) {
      const powers = meanPowers(spectra.slice(antenna * segments, (antenna + 1) * segments));
      [0, -spacing, spacing].forEach((offset, i) => {
        const total = bandPower(range(powers.length), (position) => powers[position], centre + offset, width);
        this.sums.twin(tally, frame, 3 * antenna + i, total / width);
      });
    }
  }

  /** The ACLR of all antennas together. Nothing before any power has been counted. */
  aclrDb(estimate: Estimator | undefined): Estimated | undefined {
    const found = estimate && byAntenna(estimate, this.antennas, 3).pooled(leakageRatioDb);
    return Number.isFinite(found?.value) ? found : undefined;
  }

  /** The ACLR of each antenna, where several count apart. */
  antennaAclrsDb(estimate: Estimator | undefined): Estimated[] | undefined {
    if (!estimate || this.antennas === 1) return undefined;
    return byAntenna(estimate, this.antennas, 3).each.map((own) => own(leakageRatioDb));
  }
}
