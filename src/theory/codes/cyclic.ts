import { bitsOf, range } from '../integers.ts';
import { Field, type Polynomial } from './field.ts';
import { unitVector, type BitMatrix } from './linear.ts';

/** A BCH or Reed–Solomon code of 2^m − 1 symbols, whose words have the roots α to α^(designedDistance − 1). */
export interface Algebraic {
  /** m */
  readonly degree: number;
  /** 1 for BCH, and m for Reed–Solomon. */
  readonly symbolBits: number;
}

export interface NamedCode {
  readonly algebraic?: Algebraic;
  readonly dataLength: number;
  /** The distance that the construction guarantees. */
  readonly designedDistance: number;
  /** Systematic, the message first. */
  generator(): BitMatrix;
}

function binaryCyclic(length: number, polynomial: Polynomial, designedDistance: number): NamedCode {
  const dataLength = length - polynomial.length + 1;
  // GF(2) lies within every GF(2^m).
  const field = new Field(3);
  const row = (i: number): Uint8Array => Uint8Array.from(field.encode([...unitVector(dataLength, i)], polynomial));
  return { dataLength, designedDistance, generator: () => range(dataLength).map(row) };
}

/** The narrow-sense BCH codes of length 2^m − 1. The first is the Hamming code. */
export function bchCodes(degree: number): NamedCode[] {
  const field = new Field(degree);
  const roots = new Set<number>();
  const codes: NamedCode[] = [];
  for (let next = 1; next < field.order;) {
    for (let root = next; !roots.has(root); root = (2 * root) % field.order) roots.add(root);
    while (roots.has(next)) next++;
    codes.push({ ...binaryCyclic(field.order, field.withRoots(roots), next), algebraic: { degree, symbolBits: 1 } });
  }
  return codes;
}

/** g(x) = x^11 + x^10 + x^6 + x^5 + x^4 + x^2 + 1 */
export function golayCode(): NamedCode {
  return binaryCyclic(23, [...bitsOf(0o6165, 12)], 7);
}

/** Reed–Solomon codes of 2^m − 1 symbols with roots from α on, each symbol sent as m bits. Lengths count symbols. */
export function reedSolomonCodes(degree: number): NamedCode[] {
  const field = new Field(degree);
  return range(field.order - 1).map((i) => {
    const dataLength = field.order - 1 - i;
    const generator = (): BitMatrix => {
      const polynomial = field.withRoots(range(i + 1).map((root) => root + 1));
      return range(dataLength * degree).map((bit) => {
        const message = range(dataLength).map((at) =>
          at === Math.floor(bit / degree) ? 2 ** (degree - 1 - (bit % degree)) : 0,
        );
        return Uint8Array.from(field.encode(message, polynomial).flatMap((symbol) => [...bitsOf(symbol, degree)]));
      });
    };
    return { dataLength, designedDistance: i + 2, generator, algebraic: { degree, symbolBits: degree } };
  });
}
