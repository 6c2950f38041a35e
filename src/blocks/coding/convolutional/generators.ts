import { refuse } from '../../../options/errors.ts';
import { quote } from '../../../options/phrases.ts';

/** The generator with the fewest bits that makes a constraint length of 3. */
const LEAST_GENERATOR = 0b100;

function parseGenerator(written: string, index: number): number {
  const path = `generators[${index}]`;
  if (/\s/.test(written.trim()))
    refuse(
      path,
      `${quote(written)} is a row of a matrix, for a code of several inputs. Give one row, and puncture it.`,
    );
  const digits = written.replace(/^0o/i, '');
  if (!/^[0-7]+$/.test(digits)) refuse(path, `${quote(written)} is not octal. Use the digits 0 to 7, as in "133".`);
  const generator = parseInt(digits, 8);
  if (generator === 0) refuse(path, `${quote(written)} taps no bit. Use 1 to 777.`);
  if (generator > 0o777) refuse(path, `${quote(written)} makes a constraint length above 9. Use 1 to 777.`);
  return generator;
}

/**
 * The taps of octal generators. Some tables fill the last digit with zeros, and so write (15, 17) as (64, 74).
 * Bits at the end that no generator taps are no part of the register.
 */
export function parseGenerators(generators: readonly string[]): number[] {
  let taps = generators.map(parseGenerator);
  if (Math.max(...taps) < LEAST_GENERATOR) {
    refuse(
      'generators',
      `${quote(generators)} make a constraint length below 3. Give one of 4 or more, as in ["5", "7"].`,
    );
  }
  while (taps.every((tap) => tap % 2 === 0) && Math.max(...taps) >= 2 * LEAST_GENERATOR)
    taps = taps.map((tap) => tap / 2);
  return taps;
}
