export interface Complex {
  readonly re: number;
  readonly im: number;
}

/** A row of complex values: the subcarriers of a symbol, or its samples. */
export type Signal = readonly Complex[];

export const ZERO: Complex = { re: 0, im: 0 };

export function add(a: Complex, b: Complex): Complex {
  return { re: a.re + b.re, im: a.im + b.im };
}

export function multiply(a: Complex, b: Complex): Complex {
  return { re: a.re * b.re - a.im * b.im, im: a.re * b.im + a.im * b.re };
}

export function scale(a: Complex, factor: number): Complex {
  return { re: a.re * factor, im: a.im * factor };
}

export function conjugate(a: Complex): Complex {
  return { re: a.re, im: -a.im };
}

/** |a|² */
export function power(a: Complex): number {
  return a.re * a.re + a.im * a.im;
}

/** exp(j2π·turns), exact on the axes. */
export function phasor(turns: number): Complex {
  const [re, im] = [Math.cos(2 * Math.PI * turns), Math.sin(2 * Math.PI * turns)];
  return Number.isInteger(4 * turns) ? { re: Math.round(re) + 0, im: Math.round(im) + 0 } : { re, im };
}

export function meanPower(signal: Signal): number {
  return signal.reduce((total, value) => total + power(value), 0) / signal.length;
}

export function peakPower(signal: Signal): number {
  return signal.reduce((peak, value) => Math.max(peak, power(value)), 0);
}

export function toDb(powerRatio: number): number {
  return 10 * Math.log10(powerRatio);
}

export function fromDb(db: number): number {
  return 10 ** (db / 10);
}

export function subtract(a: Complex, b: Complex): Complex {
  return { re: a.re - b.re, im: a.im - b.im };
}

export function magnitude(a: Complex): number {
  return Math.sqrt(power(a));
}

export function scaleSignal(signal: Signal, factor: number): Signal {
  return signal.map((value) => scale(value, factor));
}
