import shader from '../../../../shaders/channel/tdl.wgsl?raw';
import { forwardFft, inverseFft } from '../../../gpu/fft/transform.ts';
import { samplesOf, storeSamples, valuesOf } from '../../../gpu/samples.ts';
import { loader, store, valueBuffer } from '../../../gpu/values.ts';
import { f32, wgsl } from '../../../gpu/wgsl.ts';
import { add, multiply, scale, scaleSignal, ZERO } from '../../../theory/complex.ts';
import { dft, inverseDft } from '../../../theory/dft.ts';
import { modulo, range } from '../../../theory/integers.ts';
import { legendre } from '../../../theory/legendre.ts';
import { transmitterLoop, type Antennas } from '../../mimo/antennas.ts';
import { followedBy, type Step } from '../../step.ts';
import { periodOf, windowGainOf } from '../../stream/prefix.ts';
import type { Grid } from '../../waveform/grid.ts';
import type { ProfileTap } from '../channel.ts';
import type { TapGains } from './jakes.ts';
import { frequencyResponse, frequencyResponses } from './response.ts';

// y(t) = Σ gain(t)·x(t − delay) in each FFT window. Each term of the gains' Legendre series is a filter that holds still,
// which is a product on the bins of a segment of x round the window. So no delay is rounded to a sample.

export interface DelayLine {
  readonly taps: readonly ProfileTap[];
  readonly gains: TapGains;
  readonly grid: Grid;
  readonly antennas: Antennas;
}

/** Where an FFT window lies in the segment that is transformed for it. */
interface Segment {
  readonly length: number;
  /** The samples before the window. */
  readonly lead: number;
  /** The window starts this many samples before its symbol's body. */
  readonly advance: number;
}

/** From each antenna's stream to the spectra of its segments, as rows [symbol][antenna]. */
function segmentSpectra(grid: Grid, { length, lead, advance }: Segment): Step<'rows'> {
  const period = periodOf(grid);
  const firstOf = (loop: number): number => modulo(grid.prefixSamples - advance - lead, loop);
  return {
    gpu(stream, program) {
      const shape = { rows: (stream.rows * stream.length) / period, length };
      const module = wgsl(shader, {
        streams: loader(program, storeSamples(program, stream)),
        TRANSMITTERS: stream.rows,
        SYMBOLS: stream.length / period,
        PERIOD: period,
        FIRST: firstOf(stream.length),
      });
      const { sink, values } = valueBuffer(program, shape);
      forwardFft(program, store(program, { ...shape, load: () => module.get('segment') }), 1 / length, sink);
      return samplesOf(program, values);
    },
    twin: (streams) =>
      range(streams[0].length / period).flatMap((symbol) =>
        streams.map((stream) => {
          const first = symbol * period + firstOf(stream.length);
          return scaleSignal(dft(range(length).map((n) => stream[(first + n) % stream.length])), 1 / length);
        }),
      ),
  };
}

/** From spectra, [symbol][antenna], to the windows' samples times a factor, [symbol][receiver]. */
function filtered({ taps, gains, grid, antennas }: DelayLine, segment: Segment, factor: number): Step<'rows'> {
  const { length, lead, advance } = segment;
  const { transmitters, receivers } = antennas;
  const { samplesPerSymbol: body } = grid;
  const amplitude = factor / Math.sqrt(transmitters);
  return {
    gpu(spectra, program) {
      const symbols = spectra.rows / transmitters;
      const responses = frequencyResponses(program, gains.gpu(symbols, program), taps, length);
      const sizes = { ...transmitterLoop(antennas), RECEIVERS: receivers, TERMS: gains.terms };
      const product = wgsl(shader, {
        spectra: loader(program, valuesOf(program, spectra)),
        responses: loader(program, responses),
        ...sizes,
        SYMBOLS_HELD: (symbols * transmitters * receivers * gains.terms) / responses.rows,
      }).get('filteredBin');
      const shape = { rows: symbols * receivers * gains.terms, length };
      const outputs = valueBuffer(program, shape);
      inverseFft(program, store(program, { ...shape, load: () => product }, 'filter'), length, outputs.sink);
      const window = wgsl(shader, {
        outputs: loader(program, outputs.values),
        TERMS: gains.terms,
        BODY: body,
        LEAD: lead,
        ADVANCE: advance,
        SCALE: f32(amplitude),
      }).get('windowSample');
      return samplesOf(program, { rows: symbols * receivers, length: body, load: () => window });
    },
    twin(spectra, frame) {
      const symbols = spectra.length / transmitters;
      return range(symbols * receivers).map((row) => {
        const [symbol, receiver] = [Math.floor(row / receivers), row % receivers];
        const outputs = range(transmitters).flatMap((antenna) =>
          gains.twin(frame, symbols, symbol, transmitters * receiver + antenna).map((ofTerm, term) => {
            const spectrum = spectra[symbol * transmitters + antenna];
            const bins = frequencyResponse(ofTerm, taps, length).map((gain, bin) => multiply(gain, spectrum[bin]));
            return { term, samples: inverseDft(bins) };
          }),
        );
        return range(body).map((index) => {
          const n = (index + advance) % body;
          const time = (2 * n + 1) / body - 1;
          return outputs
            .map(({ term, samples }) => scale(samples[lead + n], amplitude * legendre(term, time)))
            .reduce(add, ZERO);
        });
      });
    },
  };
}

/** Where the prefix holds every echo, a symbol's own bins are its segment's spectrum. */
export function cyclicConvolution(line: DelayLine): Step<'rows'> {
  const { samplesPerSymbol, subcarriers } = line.grid;
  return filtered(line, { length: samplesPerSymbol, lead: 0, advance: 0 }, subcarriers ** -0.5);
}

/** By overlap-save. A segment is at least half a symbol longer than the window and the echoes, for the tails of a fractional delay. */
export function linearConvolution(line: DelayLine, memory: number, advance: number): Step<'rows'> {
  const { samplesPerSymbol: body } = line.grid;
  const length = body * 2 ** Math.ceil(Math.log2(1.5 + memory / body));
  const segment = { length, lead: Math.floor((length - body + memory) / 2), advance };
  return followedBy(segmentSpectra(line.grid, segment), filtered(line, segment, 1 / windowGainOf(line.grid)));
}
