import shader from '../../../shaders/measures/emissions.wgsl?raw';
import type { Frame } from '../../blocks/frame.ts';
import { periodOf } from '../../blocks/stream/prefix.ts';
import type { Grid } from '../../blocks/waveform/grid.ts';
import { rootTable } from '../../gpu/fft/first-pass.ts';
import type { Values } from '../../gpu/graph/nodes.ts';
import { forwardTransform } from '../../gpu/graph/transforms.ts';
import { computed } from '../../gpu/graph/values.ts';
import type { Program } from '../../gpu/program.ts';
import { wgsl } from '../../gpu/wgsl.ts';
import { power, scale, scaleSignal, type Signal } from '../../theory/complex.ts';
import { dft } from '../../theory/dft.ts';
import { modulo, range, sum } from '../../theory/integers.ts';
import type { Sums } from '../sums.ts';

/** Welch's segments are one symbol long, and this many start in the time of one. */
const SEGMENTS_A_SYMBOL = 1.5;

/** The powers between some edges, in subcarriers from a grid's lowest, as the quantities from `first` on. */
export function bandSums(
  { lowest, samplesPerSymbol }: Grid,
  edges: readonly number[],
  sums: Sums,
  first: number,
): {
  gpu(spectra: Values, program: Program): void;
  twin(spectra: readonly Signal[], frame: Frame, tally: Float64Array): void;
} {
  const bins = edges.map((edge) => modulo(lowest + edges[0], samplesPerSymbol) + edge - edges[0]);
  return {
    gpu(spectra, program) {
      const sizes = { ROWS: spectra.rows, LENGTH: samplesPerSymbol, FIRST_QUANTITY: first };
      const externals = {
        spectra,
        edges: program.wordTable(bins),
        accumulate: sums.gpu(program),
      };
      program.each('bands', wgsl(shader, { ...sizes, ...externals }).get('addBand'), 1, bins.length - 1);
    },
    twin(spectra, frame, tally) {
      for (const band of range(bins.length - 1)) {
        const own = range(bins[band + 1] - bins[band]).flatMap((i) =>
          spectra.map((row) => row[(bins[band] + i) % samplesPerSymbol]),
        );
        sums.twin(tally, frame, first + band, sum(own.map(power)) / spectra.length);
      }
    },
  };
}

/** The spectra of Welch's segments round a closed loop of some symbols. */
export function segmentSpectra(
  grid: Grid,
  symbols: number,
): { gpu(stream: Values, program: Program): Values; twin(stream: Signal): Signal[] } {
  const [length, loop] = [grid.samplesPerSymbol, symbols * periodOf(grid)];
  const segments = Math.ceil((SEGMENTS_A_SYMBOL * loop) / length);
  return {
    gpu(stream, program) {
      const externals = { stream: stream, roots: rootTable(program, length) };
      const load = wgsl(shader, { ...externals, SEGMENTS: segments, LOOP: loop }).get('segment');
      const scale = Math.sqrt(grid.subcarriers) / length;
      return forwardTransform(program, computed({ segment: segments, sample: length }, load), { scale });
    },
    twin: (stream) =>
      range(segments).map((segment) => {
        const first = segment * Math.floor(loop / segments);
        const windowed = range(length).map((n) =>
          scale(stream[(first + n) % loop], Math.sin((Math.PI * n) / length) ** 2),
        );
        return scaleSignal(dft(windowed), Math.sqrt(grid.subcarriers) / length);
      }),
  };
}
