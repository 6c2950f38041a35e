// NR's demodulation reference signals of type 1, on one port: pilots on every second subcarrier of some symbols of each slot.

import { type Built, family } from '../options/component.ts';
import { refuse } from '../options/errors.ts';
import { integer } from '../options/fields.ts';
import { type Signal, type Complex, ZERO, scale, scaleSignal, meanPower } from '../theory/complex.ts';
import { zadoffChuSequence, halfPiSequence, goldSequence } from '../theory/reference-signals.ts';
import type { Antennas } from './mimo/antennas.ts';
import type { SymbolPattern, PilotSymbols } from './receiver/pilot-symbols.ts';
import type { Grid } from './waveform/grid.ts';
import type { Layout } from './waveform/layout.ts';
import type { Waveform } from './waveform/waveform.ts';

export const SLOT_SYMBOLS = 14;

/** The symbols that carry pilots, for one to four in a slot: mapping type A, from symbol 2 (TS 38.211, table 6.4.1.1.3-3). */
const POSITIONS = [[2], [2, 11], [2, 7, 11], [2, 5, 8, 11]];

export interface Dmrs extends SymbolPattern {
  /** The pilots of one symbol of a slot, at a mean power of 1. */
  readonly sequence: (length: number, symbol: number) => Signal;
  /** Trait: the pilots are those of π/2-BPSK, with which RAN4 allows a handset less power reduction. */
  readonly halfPi?: boolean;
}

export interface DmrsContext {
  readonly waveform: Waveform;
  readonly antennas: Antennas;
}

type DmrsBlock = Built & { readonly dmrs?: Dmrs };

const define = family<DmrsContext, DmrsBlock>();

const options = {
  perSlot: integer(1, POSITIONS.length).default(2).describe(`The symbols with DMRS in each slot of ${SLOT_SYMBOLS}`),
};

function inSlots(
  perSlot: number,
  { waveform, antennas }: DmrsContext,
  own: Omit<Dmrs, keyof SymbolPattern>,
): DmrsBlock {
  if (!waveform.grid || waveform.constantEnvelope)
    refuse('', 'DMRS lies on subcarriers of its own, and this waveform has none. Use "ofdm" or "sc-fdma".');
  if (waveform.pilots?.size) refuse('', 'the waveform has pilots already. Remove those, or the DMRS.');
  if (antennas.transmitters > 1)
    refuse('', `DMRS is sent from one antenna, and link.mimo has ${antennas.transmitters}. Remove one of them.`);
  return { dmrs: { period: SLOT_SYMBOLS, pilots: POSITIONS[perSlot - 1], ...own } };
}

export const dmrsKinds = [
  define({ type: 'none', help: 'Every symbol carries data', options: {}, build: () => ({}) }),
  define({
    type: 'zadoff-chu',
    help: "The Zadoff–Chu pilots of NR's DFT-s-OFDM",
    options,
    build: ({ perSlot }, context) => inSlots(perSlot, context, { sequence: zadoffChuSequence }),
  }),
  define({
    type: 'pi/2-bpsk',
    help: 'DFT-spread π/2-BPSK pilots, whose peaks are as low as those of such data',
    options,
    build: ({ perSlot }, context) => inSlots(perSlot, context, { sequence: halfPiSequence, halfPi: true }),
  }),
  define({
    type: 'gold',
    help: "The QPSK pilots of NR's CP-OFDM, from a Gold sequence",
    options,
    build: ({ perSlot }, context) => inSlots(perSlot, context, { sequence: goldSequence }),
  }),
] as const;

/** A slot's DMRS symbols, each at a mean power of 1. They lie on the data subcarriers, under any window of the data. */
export function dmrsSymbols(dmrs: Dmrs, grid: Grid, { positions }: Layout, window?: readonly number[]): PilotSymbols {
  const rising = positions.map((position, k) => ({ position, weight: window?.[k] ?? 1 }));
  const comb = rising
    .toSorted((a, b) => grid.frequencies[a.position] - grid.frequencies[b.position])
    .filter((_, k) => k % 2 === 0);
  const symbols = dmrs.pilots.map((symbol) => {
    const [sequence, values] = [dmrs.sequence(comb.length, symbol), new Array<Complex>(grid.subcarriers).fill(ZERO)];
    comb.forEach(({ position, weight }, n) => (values[position] = scale(sequence[n], weight)));
    return scaleSignal(values, meanPower(values) ** -0.5);
  });
  return { period: dmrs.period, pilots: dmrs.pilots, symbols };
}
