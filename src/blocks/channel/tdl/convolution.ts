import shader from '../../../../shaders/channel/tdl.wgsl?raw';
import { axisSize, rowAxes } from '../../../gpu/graph/axes.ts';
import { forwardTransform, inverseTransform } from '../../../gpu/graph/transforms.ts';
import { computed } from '../../../gpu/graph/values.ts';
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

// y(t) = Σ gain(t)·x(t − delay) in each FFT window. Each term of the gains' Legendre series is a time-invariant filter,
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
      const symbols = stream.length / period;
      const module = wgsl(shader, { streams: stream, SYMBOLS: symbols, PERIOD: period, FIRST: firstOf(stream.length) });
      const segments = computed({ symbol: symbols, ...rowAxes(stream), sample: length }, module.get('segment'));
      return forwardTransform(program, segments, { scale: 1 / length });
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
      const symbols = axisSize(spectra, 'symbol');
      const responses = frequencyResponses(program, gains.gpu(symbols, program), taps, length);
      const product = wgsl(shader, {
        ...transmitterLoop(antennas),
        spectra,
        responses,
        SYMBOLS_HELD: symbols / axisSize(responses, 'symbol'),
      }).get('filteredBin');
      const rows = { symbol: symbols, antenna: receivers };
      const window = wgsl(shader, {
        outputs: inverseTransform(computed({ ...rows, term: gains.terms, bin: length }, product), length),
        TERMS: gains.terms,
        BODY: body,
        LEAD: lead,
        ADVANCE: advance,
        SCALE: f32(amplitude),
      }).get('windowSample');
      return computed({ ...rows, sample: body }, window);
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

/** Overlap-save. A segment is at least half a symbol longer than the window and the echoes, for the tails of a fractional delay. */
export function linearConvolution(line: DelayLine, memory: number, advance: number): Step<'rows'> {
  const { samplesPerSymbol: body } = line.grid;
  const length = body * 2 ** Math.ceil(Math.log2(1.5 + memory / body));
  const segment = { length, lead: Math.floor((length - body + memory) / 2), advance };
  return followedBy(segmentSpectra(line.grid, segment), filtered(line, segment, 1 / windowGainOf(line.grid)));
}
