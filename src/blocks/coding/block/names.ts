import { refuse } from '../../../options/errors.ts';
import { nearest, quote } from '../../../options/phrases.ts';
import { bchCodes, golayCode, reedSolomonCodes, type NamedCode } from '../../../theory/codes/cyclic.ts';
import { neighbours } from '../../../theory/integers.ts';
import type { BlockDefinition } from './block-code.ts';

interface Family {
  readonly title: string;
  /** The codes of each length. */
  readonly lengths: readonly number[];
  readonly codes: (length: number) => readonly NamedCode[];
}

const PRIMITIVE_LENGTHS = [7, 15, 31, 63, 127, 255];
const REED_SOLOMON = {
  title: 'RS',
  lengths: PRIMITIVE_LENGTHS,
  codes: (n: number): NamedCode[] => reedSolomonCodes(Math.log2(n + 1)),
};
const FAMILIES = new Map<string, Family>([
  ['hamming', { title: 'Hamming', lengths: PRIMITIVE_LENGTHS, codes: (n) => bchCodes(Math.log2(n + 1)).slice(0, 1) }],
  ['bch', { title: 'BCH', lengths: PRIMITIVE_LENGTHS, codes: (n) => bchCodes(Math.log2(n + 1)) }],
  ['golay', { title: 'Golay', lengths: [23], codes: () => [golayCode()] }],
  ['rs', REED_SOLOMON],
  ['reedsolomon', REED_SOLOMON],
]);

/** A large code takes a while to make, and checking an experiment builds its link more than once. */
let latest: BlockDefinition | undefined;

/** Takes a name such as `bch-15-7`, `RS(15,11)` or `golay`. Without sizes it is the family's shortest code. */
export function namedCode(name: string): BlockDefinition {
  const family = FAMILIES.get(name.toLowerCase().replace(/[^a-z]/g, ''));
  if (!family)
    refuse('name', `${quote(name)} is unknown. Use a name like hamming-7-4, golay-23-12, bch-15-7 or rs-15-11.`);
  const { title, lengths, codes } = family;
  const [n = lengths[0], k] = (name.match(/\d+/g) ?? []).map(Number) as (number | undefined)[];
  if (!lengths.includes(n)) {
    refuse(
      'name',
      `${quote(name)}: no ${title} code has length ${n}. ${nearest(neighbours(n, 1, 255, (size) => lengths.includes(size)))}`,
    );
  }

  const candidates = codes(n);
  const code = candidates.find(({ dataLength }) => dataLength === (k ?? dataLength));
  if (!code) {
    const sizes = neighbours(k ?? 0, 1, n, (size) => candidates.some(({ dataLength }) => dataLength === size));
    refuse('name', `${quote(name)}: no ${title} code of length ${n} has k = ${String(k)}. ${nearest(sizes)}`);
  }
  const fullName = `${title}(${n}, ${code.dataLength})`;
  if (latest?.name !== fullName)
    latest = {
      name: fullName,
      generator: code.generator(),
      designedDistance: code.designedDistance,
      algebraic: code.algebraic,
    };
  return latest;
}
