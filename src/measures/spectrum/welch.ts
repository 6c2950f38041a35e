import segmentShader from '../../../shaders/measures/segment.wgsl?raw';
import welchShader from '../../../shaders/measures/welch.wgsl?raw';
import type { Link } from '../../blocks/link.ts';
import { randomBits, twinRandomWords } from '../../blocks/random.ts';
import { periodOf } from '../../blocks/stream/prefix.ts';
import { rootTable } from '../../gpu/fft/first-pass.ts';
import { forwardFft } from '../../gpu/fft/transform.ts';
import { valuesOf } from '../../gpu/samples.ts';
import { loader, store, valueBuffer } from '../../gpu/values.ts';
import { wgsl } from '../../gpu/wgsl.ts';
import { power, scale } from '../../theory/complex.ts';
import { dft } from '../../theory/dft.ts';
import { divisors, range, sum } from '../../theory/integers.ts';
import { gridOf, transformCost, transmitterCost, type Job } from '../measure.ts';
import { Sums } from '../sums.ts';
import { EnvelopeSums } from './envelope.ts';

/** A segment is this many symbols long, so its bins are a quarter of a subcarrier wide. */
const SEGMENT_SYMBOLS = 4;
const SEGMENTS = 10;
const MAX_BANDS = 2048;

export interface Welch {
  readonly job: Job;
  /** The density in each band; 1 is that of the subcarriers, if no power lay between or beyond them. */
  readonly sums: Sums;
  readonly envelope: EnvelopeSums;
  /** The centre of each band, in subcarrier spacings from DC. */
  readonly frequencies: readonly number[];
}

/** Welch's estimate with a Hann window. A frame is a stream that is long enough for its segments. */
export function welch(link: Link): Welch {
  const grid = gridOf(link);
  const { samplesPerSymbol, subcarriers } = grid;
  const period = periodOf(grid);
  const { transmitters } = link.antennas;
  const length = SEGMENT_SYMBOLS * samplesPerSymbol;
  const merged = divisors(length).find((count) => length / count <= MAX_BANDS) ?? length;
  const bands = length / merged;
  // A space-time code has as many slots as antennas.
  const slots = link.symbolsPerCodeword * transmitters;
  const transmitter = link.transmitter(Math.ceil(((SEGMENTS + 1) * length) / 2 / period / slots));
  const symbols = transmitter.codewords * slots;
  const rows = transmitters * SEGMENTS;
  // The mean square of the window is 3/8.
  const gain = Math.sqrt(subcarriers / samplesPerSymbol / ((3 / 8) * length));
  const sums = new Sums(bands);
  const envelope = new EnvelopeSums(link.amplifier, sums.counters);
  // The segments cover some 22 symbols, and those of a long codeword may differ from its first ones.
  const randomStart = link.codeSpansSymbols;

  const job: Job = {
    counters: sums.counters + envelope.counters,
    costPerFrame:
      4 * rows * transformCost(length) + ((symbols / transmitters) * transmitterCost(link)) / link.symbolsPerFrame,
    samplesPerFrame: symbols,
    gpu(program) {
      const { at } = transmitter.gpu(program);
      const [input, output] = link.onStream ? [at.frontEnd(), at.stream()] : [at.unamplified(), at.samples()];
      envelope.gpu(program, valuesOf(program, input), valuesOf(program, output));
      const stream = loader(program, valuesOf(program, at.stream()));
      const sizes = { LENGTH: length, PERIOD: period, SEGMENTS, ANTENNAS: transmitters, SYMBOLS: symbols };
      const start = { RANDOM_START: randomStart, start: randomBits('start', 1, 32).quad };
      const load = wgsl(segmentShader, { ...sizes, ...start, stream, roots: rootTable(program, length) }).get('load');
      const spectra = valueBuffer(program, { rows, length });
      forwardFft(program, store(program, { rows, length, load: () => load }), gain, spectra.sink);
      const externals = {
        spectra: loader(program, spectra.values),
        accumulate: sums.gpu(program),
        LENGTH: length,
        ROWS: rows,
        MERGED: merged,
      };
      program.each('welch', wgsl(welchShader, externals).get('visit'), 1, bands);
    },
    twin(frame, tally) {
      const first = randomStart ? (twinRandomWords(frame, 'start', 0, 1)[0] % symbols) * period : 0;
      const { at } = transmitter.twin(frame);
      const [input, output] = link.onStream ? [at.frontEnd(), at.stream()] : [at.unamplified(), at.samples()];
      envelope.twin(tally, frame, input.flat(), output.flat());
      const spectra = at.stream().flatMap((stream) => {
        const segment = (start: number): typeof stream =>
          range(length).map((n) =>
            scale(stream[(first + start + n) % stream.length], gain * Math.sin((Math.PI * n) / length) ** 2),
          );
        return range(SEGMENTS).map((i) => dft(segment((i * length) / 2)));
      });
      for (const band of range(bands)) {
        const powers = spectra.flatMap((spectrum) =>
          range(merged).map((i) => power(spectrum[(band * merged + i + length / 2) % length])),
        );
        sums.twin(tally, frame, band, sum(powers) / powers.length);
      }
    },
  };
  return {
    job,
    sums,
    envelope,
    frequencies: range(bands).map((band) => (band * merged + (merged - 1) / 2 - length / 2) / SEGMENT_SYMBOLS),
  };
}
