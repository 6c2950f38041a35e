import { phasor } from '../../theory/complex.ts';
import { primeFactors, range } from '../../theory/integers.ts';
import { complexLiteral, floatLiteral, wgsl, type Declaration } from '../wgsl.ts';

/** Writes straight-line code in which every value is a named vec2f. */
class Butterflies {
  readonly lines: string[] = [];

  /** Cooley–Tukey, radix 4 where it can. Returns the names of x[n] = Σ X[k]·exp(+j2πkn/N). */
  transform(inputs: readonly string[]): string[] {
    const size = inputs.length;
    const radix = size % 4 === 0 && size > 4 ? 4 : (primeFactors(size).at(0) ?? 1);
    if (radix === size) return this.primeTransform(inputs);

    const length = size / radix;
    const parts = range(radix).map((j) => this.transform(inputs.filter((_, k) => k % radix === j)));
    const columns = range(length).map((m) => this.transform(parts.map((part, j) => this.turn(part[m], j * m, size))));
    return range(size).map((n) => columns[n % length][Math.floor(n / length)]);
  }

  /** Inputs k and N − k have conjugate factors, so their sum takes the cosines and their difference the sines. */
  private primeTransform([first, ...rest]: readonly string[]): string[] {
    const size = rest.length + 1;
    if (size === 1) return [first];
    if (size === 2) return [this.name(`${first} + ${rest[0]}`), this.name(`${first} - ${rest[0]}`)];

    const pairs = range(rest.length / 2);
    const sums = pairs.map((k) => this.name(`${rest[k]} + ${rest[size - 2 - k]}`));
    const differences = pairs.map((k) => this.name(`${rest[k]} - ${rest[size - 2 - k]}`));
    const outputs = [this.name([first, ...sums].join(' + '))];
    for (const n of pairs.map((k) => k + 1)) {
      const weigh = (terms: string[], part: 're' | 'im'): string =>
        terms.map((term, k) => `${term} * ${floatLiteral(phasor(((k + 1) * n) / size)[part])}`).join(' + ');
      const even = this.name(`${first} + ${weigh(sums, 're')}`);
      const odd = this.turn(this.name(weigh(differences, 'im')), 1, 4);
      outputs[n] = this.name(`${even} + ${odd}`);
      outputs[size - n] = this.name(`${even} - ${odd}`);
    }
    return outputs;
  }

  /** value · exp(j2π·k/size), with fewer products at multiples of 45°. */
  private turn(value: string, k: number, size: number): string {
    const eighths = ((8 * k) / size) % 8;
    const [x, y] = [`${value}.x`, `${value}.y`];
    if (eighths === 0) return value;
    if (!Number.isInteger(eighths)) return this.name(`multiply(${value}, ${complexLiteral(phasor(k / size))})`);
    if (eighths >= 2) return this.turn(this.name(`vec2f(-${y}, ${x})`), eighths - 2, 8);
    return this.name(`vec2f(${x} - ${y}, ${x} + ${y}) * ${floatLiteral(Math.SQRT1_2)}`);
  }

  private name(expression: string): string {
    const name = `t${this.lines.length}`;
    this.lines.push(`  let ${name} = ${expression};`);
    return name;
  }
}

/** `fn(x: array<vec2f, size>) -> array<vec2f, size>`: an unscaled inverse DFT in registers, with constant twiddles. */
export function codelet(size: number): Declaration {
  const butterflies = new Butterflies();
  const outputs = butterflies.transform(range(size).map((k) => `x[${k}]`));
  const type = `array<vec2f, ${size}>`;
  const body = [...butterflies.lines, `  return array(${outputs.join(', ')});`].join('\n');
  return wgsl(`fn dft${size}(x: ${type}) -> ${type} {\n${body}\n}`).get(`dft${size}`);
}
