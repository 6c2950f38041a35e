import shader from '../../../shaders/receiver/least-squares.wgsl?raw';
import { axisSize } from '../../gpu/graph/axes.ts';
import type { Values } from '../../gpu/graph/nodes.ts';
import { rowSums } from '../../gpu/graph/reductions.ts';
import { computed } from '../../gpu/graph/values.ts';
import type { Program } from '../../gpu/program.ts';
import { wgsl } from '../../gpu/wgsl.ts';
import { add, conjugate, multiply, power, scale, type Signal } from '../../theory/complex.ts';
import { range, sum } from '../../theory/integers.ts';
import type { Frame } from '../frame.ts';
import { inBlocks, type Antennas } from '../mimo/antennas.ts';
import { symbolNumbering, type SymbolPattern } from './pilot-symbols.ts';

/** The subcarriers in use at the transmitter, as rows [block][antenna]. */
export interface Sent<Rows> {
  /** The waveform's input, of which the receiver knows the pilots. */
  readonly symbols: Rows;
  /** The subcarriers at the antennas, if distorted. The receiver knows their Bussgang gain. */
  readonly distorted?: Rows;
}

/** Gives the gain of each path on each pilot, as rows [estimate][path], from the subcarriers in use that arrive. */
export interface LeastSquares {
  gpu(received: Values, sent: Sent<Values>, program: Program): Values;
  twin(received: readonly Signal[], sent: Sent<readonly Signal[]>, frame: Frame): Signal[];
}

/**
 * Ĥ = Σ X*·Y / Σ|X|² over the slots of each block with pilots. A space-time code makes its antennas'
 * pilots orthogonal. X includes the Bussgang gain of any distortion, which the receiver undoes after its equaliser.
 */
export function leastSquares(positions: readonly number[], antennas: Antennas, pattern: SymbolPattern): LeastSquares {
  const { transmitters, receivers } = antennas;
  const { period, pilots: inPeriod } = pattern;
  const encode = antennas.encode(false);
  return {
    gpu(received, { symbols, distorted }, program) {
      const estimates = (axisSize(received, 'block') / period) * inPeriod.length;
      const shared = {
        TRANSMITTERS: transmitters,
        ...symbolNumbering(pattern),
        positions: program.wordTable(positions),
      };
      const ofSymbols = { ...shared, symbols };
      let pilot = wgsl(shader, ofSymbols).get('pilot');
      if (distorted) {
        const overlap = wgsl(shader, { ...ofSymbols, distorted, LENGTH: symbols.length });
        const terms = computed({ symbol: estimates, term: transmitters * symbols.length }, overlap.get('overlap'));
        pilot = wgsl(shader, { ...ofSymbols, overlaps: rowSums(program, terms) }).get('distortedPilot');
      }
      const pilots = computed({ symbol: estimates, antenna: transmitters, pilot: positions.length }, pilot);
      const sent = inBlocks(encode.gpu(pilots, program), antennas.slots);
      const gain = wgsl(shader, { ...shared, sent, received }).get('gainOnPilot');
      return computed({ block: estimates, path: transmitters * receivers, pilot: positions.length }, gain);
    },
    twin: (received, { symbols, distorted = symbols }, frame) =>
      range((symbols.length / transmitters / period) * inPeriod.length).flatMap((estimate) => {
        const first =
          (Math.floor(estimate / inPeriod.length) * period + inPeriod[estimate % inPeriod.length]) * transmitters;
        const [ideal, actual] = [symbols, distorted].map((rows) => rows.slice(first, first + transmitters));
        const [xs, ys] = [ideal.flat(), actual.flat()];
        const bussgangGain = sum(xs.map((x, i) => multiply(conjugate(x), ys[i]).re)) / sum(xs.map(power));
        const sent = encode.twin(
          ideal.map((row) => positions.map((position) => scale(row[position], bussgangGain))),
          frame,
        );
        return range(transmitters * receivers).map((path) => {
          const [receiver, antenna] = [Math.floor(path / transmitters), path % transmitters];
          return positions.map((position, pilot) => {
            const slots = range(transmitters).map((slot) => sent[slot * transmitters + antenna][pilot]);
            const terms = slots.map((x, slot) =>
              multiply(conjugate(x), received[(first + slot) * receivers + receiver][position]),
            );
            return scale(terms.reduce(add), Math.sqrt(transmitters) / sum(slots.map(power)));
          });
        });
      }),
  };
}
