import shader from '../../../shaders/receiver/interpolation.wgsl?raw';
import { pointwise } from '../../gpu/graph/values.ts';
import { add, scale } from '../../theory/complex.ts';
import { clamp, range, sum } from '../../theory/integers.ts';
import type { ProfileTap } from '../channel/channel.ts';
import type { Grid } from '../waveform/grid.ts';
import type { Interpolator, Pilot } from './interpolator.ts';

/**
 * Linear interpolation between pilots, which come by rising frequency. Beyond the outermost pilots the gain is held.
 * The delay profile only sets the expected error.
 */
export function linearInterpolator(
  pilots: readonly Pilot[],
  { frequencies, samplesPerSymbol }: Grid,
  profile: readonly ProfileTap[] = [],
): Interpolator {
  const at = pilots.map(({ position }) => frequencies[position]);
  const last = at.length - 1;
  /** The last pilot at or under each frequency from the first pilot's on. */
  const lastBelow = at.flatMap((frequency, pilot) => range((at[pilot + 1] ?? frequency + 1) - frequency).fill(pilot));
  const lines = frequencies.map((frequency) => {
    const below = lastBelow[clamp(frequency - at[0], 0, lastBelow.length - 1)];
    const above = Math.min(below + 1, last);
    const share = above > below ? clamp((frequency - at[below]) / (at[above] - at[below]), 0, 1) : 0;
    return { frequency, below, above, share };
  });

  const known = new Map<number, number>();
  /** E|H[f + distance] − H[f]|² */
  const difference = (distance: number): number => {
    const terms = (): number[] =>
      profile.map(({ delay, power }) => 4 * power * Math.sin((Math.PI * distance * delay) / samplesPerSymbol) ** 2);
    const value = known.get(distance) ?? sum(terms());
    known.set(distance, value);
    return value;
  };
  const floors = lines.map(
    ({ frequency, below, above, share }) =>
      (1 - share) * difference(frequency - at[below]) +
      share * difference(frequency - at[above]) -
      share * (1 - share) * difference(at[above] - at[below]),
  );
  const slopes = lines.map(
    ({ below, above, share }) => (1 - share) ** 2 / pilots[below].power + share ** 2 / pilots[above].power,
  );

  return {
    error: { floor: sum(floors) / lines.length, slope: sum(slopes) / lines.length, modes: [] },
    gpu(onPilots, _, program) {
      if (lines.every(({ below, share }, position) => below === position && share === 0)) return onPilots;
      const table = program.complexTable(lines.map(({ below, share }) => ({ re: below, im: share })));
      return pointwise(
        onPilots,
        [shader, 'onLine'],
        { lines: table, PILOTS: pilots.length },
        { subcarrier: lines.length },
      );
    },
    twin: (onPilots) =>
      lines.map(({ below, above, share }) => add(scale(onPilots[below], 1 - share), scale(onPilots[above], share))),
  };
}
