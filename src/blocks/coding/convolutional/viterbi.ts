import { outputBit, type Trellis } from '../../../theory/codes/trellis.ts';
import { range } from '../../../theory/integers.ts';
import type { BitRow } from '../../frame.ts';

/** What a decoder is to do with a run of a trellis. */
export interface Decoding {
  readonly trellis: Trellis;
  /** The run comes as `words` codewords of `wordSteps` steps each. */
  readonly words: number;
  readonly wordSteps: number;
  readonly knownStart: boolean;
  readonly knownEnd: boolean;
  /** The steps whose inputs are wanted: `dataBits` of them, from step `lead`. */
  readonly lead: number;
  readonly dataBits: number;
  /** Absent for a traceback over the whole run. */
  readonly depth?: number;
}

/** Viterbi's algorithm. Ties go to the lower predecessor, and between final states to the lower state. */
export function viterbi(llrs: readonly number[], decoding: Decoding): BitRow {
  const { trellis, words, wordSteps, knownStart, knownEnd, lead, dataBits, depth = Infinity } = decoding;
  const { states, kept } = trellis;
  const last = words * wordSteps - 1;
  const predecessors: Uint8Array[] = [];
  const best: number[] = [];

  let metrics: number[] = range(states).map((state) => (knownStart && state > 0 ? Infinity : 0));
  for (let step = 0, position = 0; step <= last; step++) {
    const [outputs, before] = [kept[step % kept.length], metrics];
    const cost = (register: number): number =>
      outputs.reduce(
        (total, j, i) => total + outputBit(trellis, register, j) * llrs[position + i],
        before[register % states],
      );
    const survivors = range(states).map((state) => (cost(2 * state + 1) < cost(2 * state) ? 2 * state + 1 : 2 * state));
    metrics = survivors.map(cost);
    predecessors.push(Uint8Array.from(survivors, (register) => register % states));
    best.push(knownEnd && step === last ? 0 : metrics.indexOf(Math.min(...metrics)));
    position += outputs.length;
  }

  // Going backwards, a new traceback is needed only until it joins the path of the one before.
  const path: number[] = [];
  const bits = new Uint8Array(dataBits);
  for (let wanted = lead + dataBits - 1, traced = Infinity; wanted >= lead; traced = wanted--) {
    let step = Math.min(wanted + depth, last);
    for (let state = best[step]; step >= wanted; state = predecessors[step--][state]) {
      if (step >= traced && path[step] === state) [step, state] = [traced, path[traced]];
      path[step] = state;
    }
    bits[wanted - lead] = Number(path[wanted] >= states / 2);
  }
  return bits;
}
