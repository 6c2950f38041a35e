import { buildComponent, longForm, type Settings } from '../../options/component.ts';
import { refuse, within } from '../../options/errors.ts';
import { spelledLike } from '../../options/fields.ts';
import { quote, suggestion } from '../../options/phrases.ts';
import type { Antennas } from '../mimo/antennas.ts';
import type { Waveform } from '../waveform/waveform.ts';
import type { Reduction, ReductionContext } from './reduction.ts';
import { aLaw } from './laws/a-law.ts';
import { clip } from './laws/clip.ts';
import { custom } from './laws/custom.ts';
import { exponential } from './laws/exponential.ts';
import { muLaw } from './laws/mu-law.ts';
import { pts } from './phases/pts.ts';
import { slm } from './phases/slm.ts';
import { ssCari } from './ss-cari/index.ts';
import { toneReservation } from './tone-reservation.ts';

export const reductions = [ssCari, slm, pts, toneReservation, muLaw, aLaw, exponential, clip, custom] as const;

const MAX_METHODS = 8;
const ACRONYMS = ['slm', 'pts', 'ss-cari'];

/** One method may stand without brackets, and "none" is the empty list. */
export function asMethodList(written: unknown): readonly unknown[] {
  const methods = written === undefined ? [] : [written].flat();
  return methods.length === 1 && spelledLike(methods[0], ['none']) ? [] : methods;
}

/** A list of methods as a legend names it, such as "SLM + clip". */
export function methodsName(methods: readonly { readonly type: string }[]): string {
  return methods.map(({ type }) => (ACRONYMS.includes(type) ? type.toUpperCase() : type)).join(' + ') || 'Plain';
}

/** Builds a list of methods, in the order in which they act. */
export function buildReductions(
  written: unknown,
  waveform: Waveform,
  antennas: Antennas,
): { product: Reduction; settings: Settings }[] {
  const methods = asMethodList(written);
  const { grid } = waveform;
  if (methods.length === 0) return [];
  if (!grid) refuse('', `${quote(written)} needs a waveform, and link.waveform is "none". Use "ofdm".`);
  if (waveform.rmsPhase !== undefined)
    refuse('', `${quote(written)} has no peaks to lower, since the envelope is constant. Remove it.`);
  if (methods.length > MAX_METHODS) refuse('', `the list has ${methods.length} methods. Give at most ${MAX_METHODS}.`);

  const built = methods.map((method, i) =>
    within(`[${i}]`, () => {
      if (spelledLike(method, ['none']))
        refuse(
          '',
          `"none" stands among methods that act one after the other. For a curve each, write "sweep": { "reduction": ${quote(methods)} }.`,
        );
      if (longForm(method).type === undefined)
        refuse(
          'type',
          `this is missing. ${suggestion(
            undefined,
            reductions.map(({ type }) => type),
          )}`,
        );
      return buildComponent<ReductionContext, Reduction>(reductions, method, { waveform, grid, antennas });
    }),
  );
  built.forEach(({ product, settings }, i) => {
    const before = built.slice(0, i).find((earlier) => earlier.product.domain === 'samples');
    if (before && product.domain === 'symbols') {
      refuse(
        `[${i}]`,
        `"${settings.type}" works on subcarriers, and "${before.settings.type}" on the samples made from them. Put it first.`,
      );
    }
  });
  return built;
}
