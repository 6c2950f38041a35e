import { ladder, logMoments, specialTimes, symmetryOf, type AimedTilt, type Subcarriers } from './tilts.ts';

/** The distribution that symbols are drawn from: the untilted one and each tilt, in equal shares. */
export interface Mixture {
  /** Each with `offset`: ln of its share times the mean of exp(−ψ) that its directions are drawn with. */
  readonly tilts: readonly (AimedTilt & { readonly offset: number })[];
  /** The tilts for each kind of time. */
  readonly targetLevels: number;
  readonly special: readonly boolean[];
  /** The untilted distribution's share. */
  readonly share: number;
  /** The phases in a whole turn, and those within one turn of the constellation's symmetry, which are all that are drawn. */
  readonly allPhases: number;
  readonly phases: number;
  /** See aim.wgsl. */
  readonly cumulative: Uint32Array;
}

/** Writes the largest 32-bit word that chooses each outcome, and gives ln of the total of exp(logOdds). */
function accumulate(logOdds: Float64Array, into: Uint32Array): number {
  const highest = logOdds.reduce((a, b) => Math.max(a, b));
  const odds = logOdds.map((value) => Math.exp(value - highest));
  const total = odds.reduce((a, b) => a + b);
  let below = 0;
  odds.forEach(
    (odd, i) => (into[i] = Math.min(2 ** 32 - 1, Math.max(0, Math.round((2 ** 32 * (below += odd)) / total) - 1))),
  );
  return highest + Math.log(total);
}

export function mixtureFor(subcarriers: Subcarriers, leastProbability: number): Mixture {
  const special = specialTimes(subcarriers);
  const { tilts, targetLevels, reach } = ladder(subcarriers, leastProbability, special);
  // Over Θ phases the mean of exp(z·cos) is I0(z) to within 2·exp(−Θ²/2z), here about 1e-4.
  const symmetry = symmetryOf(subcarriers.constellation);
  const phases = Math.ceil(Math.max(32, Math.sqrt(24 * reach)) / symmetry);
  const directions = subcarriers.points * phases;
  const share = 1 / (tilts.length + 1);

  const cumulative = new Uint32Array(tilts.length + 1 + tilts.length * directions);
  accumulate(new Float64Array(tilts.length + 1), cumulative);
  const weighed = tilts.map((tilt, i) => {
    const psi = logMoments(subcarriers, tilt, phases).map((value, at) =>
      special[Math.floor(at / phases)] === tilt.special ? value : -Infinity,
    );
    const logTotal = accumulate(psi, cumulative.subarray(tilts.length + 1 + i * directions));
    return { ...tilt, offset: Math.log(share * phases) - logTotal };
  });
  return { tilts: weighed, targetLevels, special, share, phases, allPhases: phases * symmetry, cumulative };
}
