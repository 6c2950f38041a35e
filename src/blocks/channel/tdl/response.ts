import shader from '../../../../shaders/channel/response.wgsl?raw';
import { angles } from '../../../gpu/angles.ts';
import { rowAxes } from '../../../gpu/graph/axes.ts';
import type { Values } from '../../../gpu/graph/nodes.ts';
import { valueBuffer } from '../../../gpu/graph/values.ts';
import type { Program } from '../../../gpu/program.ts';
import { wgsl } from '../../../gpu/wgsl.ts';
import { add, multiply, phasor, ZERO, type Signal } from '../../../theory/complex.ts';
import { signedBin } from '../../../theory/dft.ts';
import { range, turnsAsWord } from '../../../theory/integers.ts';
import type { ProfileTap } from '../channel.ts';

/** The bins that an invocation works out from one read of each tap. */
const BINS_AT_ONCE = 16;

/** H[f] = Σ gain·exp(−j2πf·delay/points) on the bins of an FFT. The delays need not be whole samples. */
export function frequencyResponse(gains: Signal, taps: readonly ProfileTap[], points: number): Signal {
  return range(points).map((bin) =>
    taps
      .map(({ delay }, tap) => multiply(gains[tap], phasor((-signedBin(bin, points) * delay) / points)))
      .reduce(add, ZERO),
  );
}

/** The frequency response of each row of gains, on the `width` bins about DC of an FFT of `points`. */
export function frequencyResponses(
  program: Program,
  gains: Values,
  taps: readonly ProfileTap[],
  points: number,
  width = points,
): Values {
  const { sink, values } = valueBuffer(program, { ...rowAxes(gains), bin: width });
  const columns = Math.ceil(width / BINS_AT_ONCE);
  const module = wgsl(shader, {
    ...angles,
    gains,
    keep: sink.consume,
    TAPS: taps.length,
    POINTS: width,
    COLUMNS: columns,
    BINS_AT_ONCE,
    slopes: program.wordTable(taps.map(({ delay }) => turnsAsWord(-delay / points))),
  });
  program.each('response', module.get('respond'), gains.rows, columns);
  return values;
}
