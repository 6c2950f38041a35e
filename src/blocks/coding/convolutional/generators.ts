import { refuse } from '../../../options/errors.ts';
import { quote } from '../../../options/phrases.ts';
import { makeTrellis, type Trellis } from '../../../theory/codes/trellis.ts';
import { sum } from '../../../theory/integers.ts';

/** The patterns of IEEE 802.11 for a rate-1/2 code, in the order of sending. */
const PATTERNS: Readonly<Record<string, string>> = { '2/3': '1110', '3/4': '111001', '5/6': '1110011001' };
const MAX_PATTERN = 32;

function parseGenerator(digits: string, index: number): number {
  const path = `generators[${index}]`;
  if (!/^[0-7]+$/.test(digits)) refuse(path, `${quote(digits)} is not octal. Use the digits 0 to 7, as in "133".`);
  const generator = parseInt(digits, 8);
  if (generator === 0) refuse(path, `${quote(digits)} taps no bit. Use 1 to 777.`);
  if (generator > 0o777) refuse(path, `${quote(digits)} makes a constraint length above 9. Use 1 to 777.`);
  return generator;
}

function parsePattern(puncturing: string, outputs: number): number[] | undefined {
  if (puncturing === 'none') return undefined;
  const named = Object.hasOwn(PATTERNS, puncturing);
  if (named && outputs !== 2) {
    refuse('puncturing', `${quote(puncturing)} is for two generators, not ${outputs}. Give a pattern of 0s and 1s.`);
  }
  const digits = named ? PATTERNS[puncturing] : puncturing.replace(/[\s,]/g, '');
  if (!/^[01]+$/.test(digits) || digits.length % outputs !== 0 || digits.length > MAX_PATTERN) {
    refuse(
      'puncturing',
      `${quote(puncturing)} is no pattern. Use none, 2/3, 3/4 or 5/6, or up to ${MAX_PATTERN} 0s and 1s, ${outputs} for each step.`,
    );
  }
  const pattern = Array.from(digits, Number);
  if (sum(pattern) <= digits.length / outputs) {
    refuse(
      'puncturing',
      `${quote(puncturing)} makes a rate of 1 or more. Keep more than ${digits.length / outputs} bits.`,
    );
  }
  return pattern;
}

export function parseTrellis(generators: readonly string[], puncturing: string): Trellis {
  const taps = generators.map(parseGenerator);
  if (Math.max(...taps) < 4) {
    refuse(
      'generators',
      `${quote(generators)} make a constraint length below 3. Give one of 4 or more, as in ["5", "7"].`,
    );
  }
  return makeTrellis(taps, parsePattern(puncturing, taps.length));
}
