import shader from '../../../shaders/modulation/half-pi.wgsl?raw';
import { pointwise } from '../../gpu/values.ts';
import { conjugate, multiply, phasor, type Complex } from '../../theory/complex.ts';
import { chain, type Stage } from '../stage.ts';
import type { Modulation } from './mapper.ts';

function turnAt(place: number): Complex {
  return phasor(1 / 8 + (place % 2) / 4);
}

const turning: Stage<'symbols', 'symbols'> = {
  gpu: (points) => ({
    output: pointwise(points, [shader, 'turned'], {}),
    receive: ({ signal, noise }) => ({ signal: pointwise(signal, [shader, 'turnedBack'], {}), noise }),
  }),
  twin: (rows) => ({
    output: rows.map((row) => row.map((point, place) => multiply(point, turnAt(place)))),
    receive: ({ signal, noise }) => ({
      signal: signal.map((row) => row.map((y, place) => multiply(y, conjugate(turnAt(place))))),
      noise,
    }),
  }),
};

/** Point i of a symbol is ±(1 + j)/√2 · j^(i mod 2), as in 3GPP TS 38.211, 5.1.1. */
export function halfPiBpsk(bpsk: Modulation): Modulation {
  return { ...bpsk, ...chain<'bits', 'symbols', 'symbols'>(bpsk, turning), turnAt };
}
