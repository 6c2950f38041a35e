import { BLOCK_SUBCARRIERS } from '../../blocks/allocation/channels.ts';
import type { Frame } from '../../blocks/frame.ts';
import type { Link } from '../../blocks/link.ts';
import type { OnGpu, OnTwin } from '../../blocks/stage.ts';
import type { Transmission } from '../../blocks/transmission.ts';
import type { Values } from '../../gpu/graph/nodes.ts';
import type { Program } from '../../gpu/program.ts';
import { range, sum } from '../../theory/integers.ts';
import { NO_EVM_DB } from '../backoff/required.ts';
import { errorVectors, EVM_SUMS, worstEvmDb } from '../error-vectors.ts';
import { analyserAt, standardAdvances } from '../evm.ts';
import { gridOf } from '../measure.ts';
import type { Sums } from '../sums.ts';
import { bandSums } from './bands.ts';
import { equaliserGainsDb, gainBands, slotEqualiser } from './slot-equaliser.ts';

/** What the analyser's FFT shows of a signal. */
export interface Demodulated {
  /** A block is counted from the allocation's first. */
  readonly blockPower: (block: number) => number;
  readonly evmDb: () => number;
  /** The equaliser's gain on each data subcarrier. */
  readonly gainsDb: () => number[];
}

/** The analyser's FFT of each symbol, its equaliser and its sums, which take `quantities` of a tally from `first` on. */
export function analyser(
  link: Link,
  symbols: number,
  [below, above]: readonly [number, number],
  first: number,
): {
  readonly quantities: number;
  readonly read: (mean: (quantity: number) => number) => Demodulated;
  readonly counting: (sums: Sums) => {
    gpu(sent: Transmission<OnGpu, Values>, program: Program): void;
    twin(sent: Transmission<OnTwin, readonly number[]>, frame: Frame, tally: Float64Array): void;
  };
} {
  const [grid, { bins, inBand }, ends] = [gridOf(link), link.waveform, standardAdvances(link)];
  const edges = range(below + grid.subcarriers / BLOCK_SUBCARRIERS + above + 1).map(
    (block) => BLOCK_SUBCARRIERS * (block - below),
  );
  const [gainsAt, windows] = [first + edges.length - 1, ends?.length ?? 1];
  const errorsAt = gainsAt + 2 * gainBands(link);
  // In-band emissions are taken in the middle of the EVM window. Where its two ends see the same, so does any FFT.
  const middle = ends ? Math.round(sum(ends) / 2) : undefined;
  return {
    quantities: errorsAt + EVM_SUMS * windows - first,
    read: (mean) => ({
      blockPower: (block) => mean(first + below + block),
      evmDb: () => Math.max(NO_EVM_DB, worstEvmDb(mean, windows, errorsAt)),
      gainsDb: () => equaliserGainsDb(link, (quantity) => mean(gainsAt + quantity)),
    }),
    counting(sums) {
      const [blocks, equaliser, errors] = [
        bandSums(grid, edges, sums, first),
        slotEqualiser(link, symbols, sums),
        errorVectors(link, sums),
      ];
      const atEnds = ends?.map((advance) => analyserAt(link, advance));
      return {
        gpu(sent, program) {
          const spectra = bins.gpu.analyse(sent.samplesFrom(middle), program);
          blocks.gpu(spectra, program);
          const received = atEnds?.map(({ gpu }) => gpu(sent, program)) ?? [
            inBand.gpu(bins.gpu.synthesise(spectra), program),
          ];
          received.forEach((own, i) => {
            const equalised = equaliser.gpu(sent.at.symbols(), own, program, i === 0 ? gainsAt : undefined);
            errors.gpu(sent, equalised, errorsAt + EVM_SUMS * i, program);
          });
        },
        twin(sent, frame, tally) {
          const samples = sent.samplesFrom(middle);
          blocks.twin(samples.map(bins.twin.analyse), frame, tally);
          (atEnds?.map(({ twin }) => twin(sent)) ?? [samples.map(inBand.twin)]).forEach((own, i) => {
            const equalised = equaliser.twin(sent.at.symbols(), own, frame, tally, i === 0 ? gainsAt : undefined);
            errors.twin(sent, equalised, errorsAt + EVM_SUMS * i, frame, tally);
          });
        },
      };
    },
  };
}
