import { timesInTurn } from '../../gpu/graph/values.ts';
import { conjugate, multiply, phasor, type Complex } from '../../theory/complex.ts';
import { chain, type Stage } from '../stage.ts';
import type { Modulation } from './mapper.ts';

/**
 * Turns real points onto two axes in turn: point i by `firstTurn` turns, and by j^(i mod 2). That is offset QAM, and with an
 * eighth of a turn the π/2-BPSK of 3GPP TS 38.211, 5.1.1.
 */
export function alternating(real: Modulation, firstTurn: number): Modulation {
  const turnAt = (position: number): Complex => phasor(firstTurn + (position % 2) / 4);
  const [even, odd] = [turnAt(0), turnAt(1)];
  const turning: Stage<'symbols', 'symbols'> = {
    gpu: (points) => ({
      output: timesInTurn(points, [even, odd]),
      receive: ({ signal, noise }) => ({ signal: timesInTurn(signal, [conjugate(even), conjugate(odd)]), noise }),
    }),
    twin: (rows) => ({
      output: rows.map((row) => row.map((point, position) => multiply(point, turnAt(position)))),
      receive: ({ signal, noise }) => ({
        signal: signal.map((row) => row.map((y, position) => multiply(y, conjugate(turnAt(position))))),
        noise,
      }),
    }),
  };
  return { ...real, ...chain<'bits', 'symbols', 'symbols'>(real, turning), turnAt, realPoints: true };
}
