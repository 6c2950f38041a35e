export function range(count: number): number[] {
  return Array.from({ length: count }, (_, index) => index);
}

export function sum(values: Iterable<number>): number {
  let total = 0;
  for (const value of values) total += value;
  return total;
}

export function product(values: readonly number[]): number {
  return values.reduce((total, value) => total * value, 1);
}

export function clamp(value: number, low: number, high: number): number {
  return Math.min(high, Math.max(low, value));
}

/** The remainder in 0..modulus − 1, also of a negative value. */
export function modulo(value: number, modulus: number): number {
  return ((value % modulus) + modulus) % modulus;
}

/** Prime factors in rising order, with repeats. */
export function primeFactors(value: number): number[] {
  const factors: number[] = [];
  let rest = value;
  for (let prime = 2; prime * prime <= rest; prime++) {
    for (; rest % prime === 0; rest /= prime) factors.push(prime);
  }
  return rest > 1 ? [...factors, rest] : factors;
}

/** Divisors in rising order. */
export function divisors(value: number): number[] {
  const small = range(Math.floor(Math.sqrt(value)) + 1).filter((divisor) => value % divisor === 0);
  return [...new Set([...small, ...small.map((divisor) => value / divisor).reverse()])];
}

/** The valid integers next below and next above a value, within low..high. */
export function neighbours(value: number, low: number, high: number, isValid: (value: number) => boolean): number[] {
  let below = Math.min(Math.ceil(value) - 1, high);
  let above = Math.max(Math.floor(value) + 1, low);
  while (below >= low && !isValid(below)) below--;
  while (above <= high && !isValid(above)) above++;
  return [below, above].filter((found) => found >= low && found <= high);
}

/** The low and the high 32 bits of an integer below 2^53. */
export function splitWords(value: number): [low: number, high: number] {
  return [value % 2 ** 32, Math.floor(value / 2 ** 32)];
}

export function countOnes(word: number): number {
  let count = 0;
  for (let rest = word; rest !== 0; rest &= rest - 1) count++;
  return count;
}

export function greatestCommonDivisor(a: number, b: number): number {
  return b === 0 ? a : greatestCommonDivisor(b, a % b);
}

/** Bits as 32-bit words, the first bit the highest of word 0. */
export function packBits(bits: ArrayLike<number>): number[] {
  const words = new Uint32Array(Math.ceil(bits.length / 32));
  for (let i = 0; i < bits.length; i++) words[i >> 5] |= bits[i] << (31 - (i & 31));
  return [...words];
}

/** The low `count` bits of a number, the highest first. */
export function bitsOf(value: number, count: number): Uint8Array {
  return new Uint8Array(count).map((_, i) => (value >>> (count - 1 - i)) & 1);
}

/** Where each position stands in a permutation. */
/** The first bits of some words. The first bit is the highest of word `first`. */
export function unpackBits(words: ArrayLike<number>, length: number, first = 0): Uint8Array {
  return new Uint8Array(length).map((_, i) => (words[first + (i >> 5)] >>> (31 - (i & 31))) & 1);
}

export function inversePermutation(permutation: readonly number[]): number[] {
  const positions = range(permutation.length);
  permutation.forEach((position, i) => (positions[position] = i));
  return positions;
}

/** A phase as a share of 2^32, so that whole multiples of it wrap round exactly. */
export function turnsAsWord(turns: number): number {
  return Math.round((turns % 1) * 2 ** 32) >>> 0;
}

export function rootMeanSquare(values: readonly number[]): number {
  return Math.sqrt(sum(values.map((value) => value ** 2)) / values.length);
}
