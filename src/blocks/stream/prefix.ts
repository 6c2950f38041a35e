import shader from '../../../shaders/stream/prefix.wgsl?raw';
import { axisSize, rowAxes } from '../../gpu/graph/axes.ts';
import { computed } from '../../gpu/graph/values.ts';
import { f32, wgsl } from '../../gpu/wgsl.ts';
import { add, scale, scaleSignal } from '../../theory/complex.ts';
import { range, sum } from '../../theory/integers.ts';
import type { Step } from '../step.ts';
import type { Grid } from '../waveform/grid.ts';

/** The window's rising edge: w[n] = ½ − ½·cos(π(n + ½)/R). */
function rampOf({ windowSamples }: Grid): number[] {
  return range(windowSamples).map((n) => 0.5 - 0.5 * Math.cos((Math.PI * (n + 0.5)) / windowSamples));
}

/** The samples from one symbol to the next. */
export function periodOf({ samplesPerSymbol, prefixSamples }: Grid): number {
  return samplesPerSymbol + prefixSamples;
}

/** Two symbols that overlap have less power than one. This gain brings the stream's mean power back to 1. */
export function windowGainOf(grid: Grid): number {
  return (1 - sum(rampOf(grid).map((w) => 2 * w * (1 - w))) / periodOf(grid)) ** -0.5;
}

/** From rows of symbols, [symbol][antenna], to each antenna's stream: a closed loop of symbols with their prefixes and windows. */
export function addPrefix(grid: Grid, antennas: number): Step<'rows'> {
  const { samplesPerSymbol, prefixSamples } = grid;
  const [ramp, gain] = [rampOf(grid), windowGainOf(grid)];
  return {
    gpu(samples, program) {
      const symbols = axisSize(samples, 'symbol');
      const module = wgsl(shader, {
        BODY: samplesPerSymbol,
        PREFIX: prefixSamples,
        SYMBOLS: symbols,
        RAMP: ramp.length,
        SCALE: f32(gain),
        symbols: samples,
        ramp: program.complexTable([...ramp, 1].map((re) => ({ re, im: 0 }))),
      });
      return computed({ antenna: antennas, sample: symbols * periodOf(grid) }, module.get('prefixed'));
    },
    twin: (rows) =>
      range(antennas).map((antenna) => {
        const symbols = rows.filter((_, row) => row % antennas === antenna);
        const stream = symbols.flatMap((body, i) => {
          const before = symbols[(i || symbols.length) - 1];
          const whole = [...body.slice(samplesPerSymbol - prefixSamples), ...body];
          return whole.map((x, n) => (n < ramp.length ? add(scale(x, ramp[n]), scale(before[n], 1 - ramp[n])) : x));
        });
        return scaleSignal(stream, gain);
      }),
  };
}

export interface FftWindow {
  /** The FFT window starts this many samples before each symbol's body. */
  readonly advance?: number;
  /** Only one symbol in `every` is taken, the first. */
  readonly every?: number;
}

/**
 * The FFT window of a receiver. A transmitter with memory spreads each symbol both ways in time, so the window then lies
 * in the middle of the part of the prefix that the transmit window and the channel's echoes leave free.
 */
export function advanceFor({ prefixSamples, windowSamples }: Grid, transmitterMemory: number, echoes = 0): number {
  return transmitterMemory > 0 ? Math.floor(Math.max(0, prefixSamples - windowSamples - echoes) / 2) : 0;
}

/** The share of an echo's amplitude that stays on its own subcarrier: the mean of its symbol's window over the FFT's samples. */
export function keptShare(delay: number, grid: Grid): number {
  const { samplesPerSymbol, prefixSamples, windowSamples } = grid;
  const ramp = rampOf(grid).slice(
    Math.max(0, prefixSamples - delay),
    Math.max(0, prefixSamples + samplesPerSymbol - delay),
  );
  return (
    (sum(ramp) + Math.max(0, samplesPerSymbol - Math.max(0, delay - prefixSamples + windowSamples))) / samplesPerSymbol
  );
}

/** The inverse of `addPrefix`, for as many antennas as the stream has rows. */
export function removePrefix(grid: Grid, { advance = 0, every = 1 }: FftWindow = {}): Step<'rows'> {
  const { samplesPerSymbol, prefixSamples } = grid;
  const [period, gain] = [periodOf(grid), windowGainOf(grid)];
  return {
    gpu(stream) {
      const symbols = stream.length / period;
      const module = wgsl(shader, {
        BODY: samplesPerSymbol,
        PREFIX: prefixSamples,
        EVERY: every,
        ADVANCE: advance,
        streams: stream,
        SCALE: f32(1 / gain),
      });
      return computed(
        { symbol: symbols / every, ...rowAxes(stream), sample: samplesPerSymbol },
        module.get('unprefixed'),
      );
    },
    twin: (streams) =>
      range(streams[0].length / period / every).flatMap((i) =>
        streams.map((stream) => {
          const body = i * every * period + prefixSamples;
          return scaleSignal(
            [...stream.slice(body, body + samplesPerSymbol - advance), ...stream.slice(body - advance, body)],
            1 / gain,
          );
        }),
      ),
  };
}
