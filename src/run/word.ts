import type { Link } from '../blocks/link.ts';
import { constantInput, giveInputs } from '../blocks/random-inputs.ts';
import type { Inputs } from '../blocks/frame.ts';
import type { BitRow } from '../blocks/frame.ts';
import { refuse } from '../options/errors.ts';
import { quote } from '../options/phrases.ts';
import { range } from '../theory/integers.ts';

/** Every random input of one frame, as 0s and 1s. A curve's `worst` has such words. */
export type Word = Inputs<string>;

/** Reads 0s and 1s, between which there may be spaces, commas or underscores. */
export function parseBits(name: string, text: string): BitRow {
  const bits = text.replace(/[\s,_]/g, '');
  const stray = /[^01]/.exec(bits);
  if (stray) refuse(name, `${quote(stray[0])}, at place ${stray.index}, is no bit. Write only 0 and 1.`);
  return Uint8Array.from(bits, Number);
}

function rowsOf(word: Word, { randomInputs }: Link): [name: string, rows: BitRow[]][] {
  return randomInputs.map(({ name, rows, length }) => {
    const text: unknown = word[name];
    const bits = parseBits(`word.${name}`, typeof text === 'string' ? text : '');
    if (bits.length !== rows * length)
      refuse(
        `word.${name}`,
        `these are ${bits.length} bits, and a frame of this link takes ${rows * length}. Give a word that was found on this link.`,
      );
    return [name, range(rows).map((row) => bits.slice(row * length, (row + 1) * length))];
  });
}

/** The link with a transmitter that sends one word over and over. */
export function withWord(link: Link, word: Word): Link {
  const rows = rowsOf(word, link);
  const loop = link.symbolsPerFrame / link.symbolsPerCodeword;
  return {
    ...link,
    transmitter(wanted, withDmrs) {
      const { gpu, twin, ...sizes } = link.transmitter(Math.ceil(wanted / loop) * loop, withDmrs);
      return {
        ...sizes,
        gpu(program, given) {
          giveInputs(program, Object.fromEntries(rows.map(([name, own]) => [name, constantInput(program, own)])));
          return gpu(program, given);
        },
        twin: (frame, given) => twin({ ...frame, inputs: Object.fromEntries(rows) }, given),
      };
    },
  };
}
