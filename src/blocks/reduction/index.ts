import { asBlockList, buildList } from '../../options/block-list.ts';
import type { BuiltComponent } from '../../options/component.ts';
import { refuse, within } from '../../options/errors.ts';
import { quote } from '../../options/phrases.ts';
import type { Antennas } from '../mimo/antennas.ts';
import { ace } from './ace.ts';
import { aLaw } from './laws/a-law.ts';
import { clip } from './laws/clip.ts';
import { custom } from './laws/custom.ts';
import { exponential } from './laws/exponential.ts';
import { muLaw } from './laws/mu-law.ts';
import { pts } from './phases/pts.ts';
import { slm } from './phases/slm.ts';
import { precoding } from './precoding/index.ts';
import type { Reduction, ReductionContext } from './reduction.ts';
import { selection } from './selection/index.ts';
import { ssCari } from './ss-cari/index.ts';
import { toneReservation } from './tone-reservation.ts';

export const reductions = [
  ssCari,
  slm,
  pts,
  selection,
  precoding,
  toneReservation,
  ace,
  muLaw,
  aLaw,
  exponential,
  clip,
  custom,
] as const;

const MAX_METHODS = 8;
const ACRONYMS = ['slm', 'pts', 'ss-cari', 'ace'];

/** A list of methods as a legend names it, such as "SLM + clip". */
export function methodsName(methods: readonly { readonly type: string }[]): string {
  return methods.map(({ type }) => (ACRONYMS.includes(type) ? type.toUpperCase() : type)).join(' + ') || 'Plain';
}

/** A user receives the sum of all antennas, and so can undo only what was done to all of them alike. */
function checkAfterPrecoder({ domain, joint, expands }: Reduction, type: string, { precode }: Antennas): void {
  if (!precode) return;
  if (expands)
    refuse('expander', `a user hears the sum of all antennas, and cannot undo "${type}" on each. Set it to "none".`);
  if (domain === 'symbols' && !joint)
    refuse(
      '',
      `"${type}" changes each antenna's subcarriers in its own way, which would undo link.mimo's precoder. Use "slm", "pts" or "clip".`,
    );
}

/** Builds a list of methods, in the order in which they act. */
export function buildReductions(
  written: unknown,
  context: Omit<ReductionContext, 'grid'>,
): BuiltComponent<Reduction>[] {
  const { grid, constantEnvelope } = context.waveform;
  if (asBlockList(written).length === 0) return [];
  if (!grid) refuse('', `${quote(written)} needs a waveform, and link.waveform is "none". Use "ofdm".`);
  if (constantEnvelope)
    refuse('', `${quote(written)} has no peaks to lower, since the envelope is constant. Remove it.`);

  const list = { key: 'reduction', kinds: reductions, most: MAX_METHODS };
  const built = buildList<ReductionContext, Reduction>(list, written, (earlier) => ({
    ...context,
    grid,
    signalled: earlier.at(0)?.signalling?.values,
  }));
  built.forEach(({ product, settings }, i) => {
    within(`[${i}]`, () => checkAfterPrecoder(product, settings.type, context.antennas));
    if (i > 0 && product.domain === 'points')
      refuse(
        `[${i}]`,
        `"${settings.type}" works on the points, before they are on their subcarriers. Put it first, and only once.`,
      );
    const before = built.slice(0, i).find((earlier) => earlier.product.domain === 'samples');
    if (before && product.domain === 'symbols') {
      refuse(
        `[${i}]`,
        `"${settings.type}" works on subcarriers, and "${before.settings.type}" on the samples made from them. Put it first.`,
      );
    }
    if (i > 0 && product.detected)
      refuse(
        `[${i}].sideInformation`,
        `${quote(settings.sideInformation)} needs the subcarriers as they were mapped, which "${built[0].settings.type}" has changed. Put "${settings.type}" first, or use "known".`,
      );
    const changing = built.slice(0, i).find((earlier) => !earlier.product.lossless);
    if (changing && product.movesPoints)
      refuse(
        `[${i}]`,
        `"${settings.type}" needs the points of the constellation, which "${changing.settings.type}" has moved or scaled. Put it first.`,
      );
  });
  return built;
}
