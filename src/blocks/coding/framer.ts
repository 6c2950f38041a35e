import shader from '../../../shaders/coding/framer.wgsl?raw';
import { computedBits } from '../../gpu/graph/bits.ts';
import { wgsl } from '../../gpu/wgsl.ts';
import { range } from '../../theory/integers.ts';
import { fairInput, twinFairInput } from '../random-inputs.ts';
import { passThrough, type Stage } from '../stage.ts';

/**
 * Cuts codewords into the bits of whole symbols. The padding is random, since zeros would add up to a peak.
 * `streams` codewords go out side by side, and take the rows in turn.
 */
export function framer(codedBits: number, symbolBits: number, streams: number): Stage<'bits', 'bits'> {
  if (codedBits === symbolBits) return passThrough();
  const symbols = Math.ceil(codedBits / symbolBits);
  const rowOf = (codeword: number, symbol: number): number =>
    (Math.floor(codeword / streams) * symbols + symbol) * streams + (codeword % streams);
  const sizes = { LENGTH: codedBits, SYMBOLS: symbols, SYMBOL_BITS: symbolBits, STREAMS: streams };
  return {
    gpu(codewords, program) {
      const filler = fairInput(program, 'padding', codewords.rows * symbols, symbolBits);
      const vector = wgsl(shader, { ...sizes, source: codewords.vector, filler: filler.vector }).get('vector');
      return {
        output: computedBits(filler, vector),
        receive: ({ llr }) => ({
          rows: codewords.rows,
          length: codedBits,
          llr: wgsl(shader, { ...sizes, received: llr }).get('deframedLlr'),
        }),
      };
    },
    twin(codewords, frame) {
      const output = twinFairInput(frame, 'padding', codewords.length * symbols, symbolBits);
      codewords.forEach((bits, i) => {
        for (const symbol of range(symbols))
          output[rowOf(i, symbol)].set(bits.subarray(symbol * symbolBits, (symbol + 1) * symbolBits));
      });
      const join = (rows: readonly Float64Array[], i: number): Float64Array =>
        new Float64Array(codedBits).map(
          (_, position) => rows[rowOf(i, Math.floor(position / symbolBits))][position % symbolBits],
        );
      return { output, receive: (rows) => codewords.map((_, i) => join(rows, i)) };
    },
  };
}
