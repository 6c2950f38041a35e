import { phasor } from '../../theory/complex.ts';
import { primeFactors, range } from '../../theory/integers.ts';
import type { Target } from '../target.ts';
import { complexLiteral, floatLiteral, wgsl, type Declaration } from '../wgsl.ts';

/** A named value times a real factor that is yet to be applied. The sum that takes the term applies it for free, as a fused multiply-add. */
interface Term {
  readonly name: string;
  readonly factor: number;
}

function termOf(name: string, factor = 1): Term {
  return { name, factor };
}

/** Writes straight-line code in which every value is a named vec2f. */
class Butterflies {
  private readonly names = new Map<string, string>();

  /** @param fuses The target has a fused multiply-add. Otherwise a factor that waits for its sum only costs more. */
  constructor(private readonly fuses: boolean) {}

  get lines(): string[] {
    return [...this.names].map(([expression, name]) => `  let ${name} = ${expression};`);
  }

  /** Cooley–Tukey, radix 4 where it can. Returns the names of x[n] = Σ X[k]·exp(+j2πkn/N). */
  transform(inputs: readonly string[]): string[] {
    const size = inputs.length;
    if (size === 1) return [...inputs];
    const radix = size % 4 === 0 ? 4 : primeFactors(size)[0];
    const length = size / radix;
    const parts = range(radix).map((j) => this.transform(inputs.filter((_, k) => k % radix === j)));
    const columns = range(length).map((m) => this.butterfly(parts.map((part, j) => this.turn(part[m], j * m, size))));
    return range(size).map((n) => columns[n % length][Math.floor(n / length)].name);
  }

  /** x[n] = Σ X[k]·root^k·exp(+j2πkn/N). A butterfly of radix 2 is six fused multiply-adds, twiddle included. */
  twiddledTransform(inputs: readonly string[], root: string): string[] {
    const size = inputs.length;
    if (size % 2 === 1) return this.transform(inputs.map((x, k) => (k ? this.times(x, this.power(root, k)) : x)));

    const half = (parity: number): string[] =>
      this.twiddledTransform(
        inputs.filter((_, k) => k % 2 === parity),
        this.power(root, 2),
      );
    const [even, odd] = [half(0), half(1)];
    const twiddle = (m: number): string => {
      if (m === 0) return root;
      if (size % 4 === 0 && m >= size / 4) return this.timesJ(twiddle(m - size / 4));
      return this.times(root, complexLiteral(phasor(m / size)));
    };
    const sums = even.map((a, m) =>
      this.name(`fma(${twiddle(m)}.xx, ${odd[m]}, fma(${twiddle(m)}.yy, ${this.timesJ(odd[m])}, ${a}))`),
    );
    return [...sums, ...even.map((a, m) => this.name(`fma(vec2f(2), ${a}, -${sums[m]})`))];
  }

  /** A transform of 4 terms or of a prime number. The first has no factor, and so nor have the outputs. */
  private butterfly(terms: readonly Term[]): Term[] {
    if (terms.length === 2) return this.sumAndDifference(terms[0], terms[1]);
    if (terms.length !== 4) return this.oddButterfly(terms);
    const [even, odd] = [0, 1].map((k) => this.sumAndDifference(terms[k], terms[k + 2]));
    const [first, third] = this.sumAndDifference(even[0], odd[0]);
    const [second, fourth] = this.sumAndDifference(even[1], this.quarterTurn(odd[1]));
    return [first, second, third, fourth];
  }

  /** Inputs k and N − k have conjugate factors, so their sum takes the cosines and their difference the sines. */
  private oddButterfly([first, ...rest]: readonly Term[]): Term[] {
    const size = rest.length + 1;
    const pairs = range(rest.length / 2).map((k) => this.sumAndDifference(rest[k], rest[size - 2 - k]));
    const weighed = (n: number, side: 0 | 1): Term[] =>
      pairs.map(({ [side]: { name, factor } }, k) =>
        termOf(name, factor * phasor(((k + 1) * n) / size)[side ? 'im' : 're']),
      );
    const outputs = [this.sum(first, ...weighed(0, 0))];
    for (let n = 1; n <= pairs.length; n++) {
      const odd = this.quarterTurn(this.sum(...weighed(n, 1)));
      [outputs[n], outputs[size - n]] = this.sumAndDifference(this.sum(first, ...weighed(n, 0)), odd);
    }
    return outputs;
  }

  /** value · exp(j2π·k/size), with the larger of the cosine and the sine left as its factor. */
  private turn(value: string, k: number, size: number): Term {
    const quarters = ((4 * k) / size) % 4;
    if (Number.isInteger(quarters)) return termOf(quarters % 2 ? this.timesJ(value) : value, quarters < 2 ? 1 : -1);
    const { re, im } = phasor(k / size);
    if (!this.fuses && !Number.isInteger(2 * quarters)) return termOf(this.times(value, complexLiteral({ re, im })));
    const terms = [termOf(value, re), termOf(this.timesJ(value), im)];
    return this.sum(...(Math.abs(re) < Math.abs(im) ? terms.reverse() : terms));
  }

  /** The sum keeps the factor of its first term. */
  private sum(...terms: Term[]): Term {
    return terms.reduce((a, b) => {
      const ratio = b.factor / a.factor;
      const isSign = Math.abs(Math.abs(ratio) - 1) < 1e-12;
      const plain = `${a.name} ${ratio > 0 ? '+' : '-'} ${b.name}`;
      return termOf(this.name(isSign ? plain : `fma(vec2f(${floatLiteral(ratio)}), ${b.name}, ${a.name})`), a.factor);
    });
  }

  private sumAndDifference(a: Term, b: Term): [Term, Term] {
    return [this.sum(a, b), this.sum(a, termOf(b.name, -b.factor))];
  }

  private quarterTurn({ name, factor }: Term): Term {
    return termOf(this.timesJ(name), factor);
  }

  private timesJ(value: string): string {
    return this.name(`vec2f(-${value}.y, ${value}.x)`);
  }

  private times(a: string, b: string): string {
    return this.name(`multiply(${a}, ${b})`);
  }

  /** A product of two powers of half the exponent, which keeps the chain of roundings short. */
  private power(root: string, exponent: number): string {
    const half = Math.floor(exponent / 2);
    return exponent === 1 ? root : this.times(this.power(root, half), this.power(root, exponent - half));
  }

  private name(expression: string): string {
    const name = this.names.get(expression) ?? `t${this.names.size}`;
    this.names.set(expression, name);
    return name;
  }
}

function declare(name: string, parameters: string, { lines }: Butterflies, outputs: readonly string[]): Declaration {
  const type = `array<vec2f, ${outputs.length}>`;
  const body = [...lines, `  return array(${outputs.join(', ')});`].join('\n');
  return wgsl(`fn ${name}(x: ${type}${parameters}) -> ${type} {\n${body}\n}`).get(name);
}

function inputsOf(size: number): string[] {
  return range(size).map((k) => `x[${k}]`);
}

/** `fn(x: array<vec2f, size>) -> array<vec2f, size>`: an unscaled inverse DFT in registers, with constant twiddles. */
export function codelet(size: number, { software }: Target): Declaration {
  const code = new Butterflies(!software);
  return declare(`dft${size}`, '', code, code.transform(inputsOf(size)));
}

/** `fn(x: array<vec2f, size>, root: vec2f) -> array<vec2f, size>`: the unscaled inverse DFT of x[k]·root^k. */
export function twiddledCodelet(size: number): Declaration {
  const code = new Butterflies(true);
  return declare(`twiddledDft${size}`, ', root: vec2f', code, code.twiddledTransform(inputsOf(size), 'root'));
}
