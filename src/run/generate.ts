import type { Link } from '../blocks/link.ts';
import { periodOf } from '../blocks/stream/prefix.ts';
import type { Experiment } from '../experiment/format.ts';
import type { HostArray } from '../gpu/transfer.ts';
import { traceOf, type Trace } from '../measures/trace.ts';
import { refuse } from '../options/errors.ts';
import { integer, parseFields, real } from '../options/fields.ts';
import type { OutgoingSignal } from '../recordings/recording.ts';
import { range } from '../theory/integers.ts';
import type { Backend } from './backend.ts';
import { selectBackend, type BackendOptions } from './select.ts';
import { exportedLink, tracerOf, uniformsOf, type Exported, type Tracer } from './tracing.ts';
import { withWord, type Word } from './word.ts';

/** A frame has about this many samples whatever the length asked for, so a longer signal has the symbols of a shorter one. */
const FRAME_SAMPLES = 2 ** 14;
const CHUNK_SAMPLES = 2 ** 19;
const RATE_TOLERANCE = 1e-3;

export const generateOptions = {
  symbols: integer(1, 1e9).default(100).describe('OFDM symbols on each antenna'),
  sampleRateHz: real(1e-6, 1e15)
    .optional()
    .describe('The sample rate to state, for a link that has no subcarrier spacing'),
};

export interface GenerateOptions extends BackendOptions {
  readonly symbols?: number;
  readonly sampleRateHz?: number;
  /** One of a curve's `worst` words, to send over and over in place of random data. */
  readonly word?: Word;
}

/** A frame's stream is a closed loop. Where something reaches across its ends, it is sent again between its neighbours. */
function neighboursOf({ waveform, memory }: Link): readonly number[] {
  if (memory > 0) return [-1, 0, 1];
  return waveform.grid?.windowSamples ? [-1, 0] : [0];
}

/** Each frame's stream, as [antenna][neighbour][time][I, Q]. The last frame comes before the first. */
async function* streams(
  exported: Exported,
  link: Link,
  backend: Backend,
  codewords: number,
  frames: number,
  atOnce: number,
): AsyncGenerator<HostArray> {
  const { experiment } = exported;
  const [uniforms, neighbours] = [await uniformsOf(exported, backend), neighboursOf(link)];
  const alone = neighbours.length === 1;
  const tracer = (trace: Trace): Promise<Tracer> => tracerOf(trace, backend, experiment.seed, uniforms);
  const first = await tracer(traceOf(link, codewords, { outputs: [alone ? 'stream' : 'modulated'], withDmrs: true }));
  const second = alone
    ? undefined
    : await tracer(
        traceOf(link, neighbours.length * codewords, { input: 'modulated', outputs: ['stream'], withDmrs: true }),
      );
  const eachOf = ([array]: HostArray[], count: number): HostArray[] =>
    range(count).map((i) => array.subarray((i * array.length) / count, ((i + 1) * array.length) / count));
  try {
    for (let done = 0; done < frames; done += atOnce) {
      const count = Math.min(atOnce, frames - done);
      const own = eachOf(await first.run(done, count), count);
      if (!second) {
        yield* own;
        continue;
      }
      const [[before], [after]] = [
        await first.run((done || frames) - 1, 1),
        await first.run((done + count) % frames, 1),
      ];
      const all = [before, ...own, after];
      const joined = new Float32Array(count * neighbours.length * before.length);
      range(count)
        .flatMap((i) => neighbours.map((offset) => all[1 + i + offset]))
        .forEach((rows, place) => joined.set(rows, place * rows.length));
      yield* eachOf(await second.run(done, count, joined), count);
    }
  } finally {
    first.dispose();
    second?.dispose();
  }
}

/**
 * A link's transmitted stream, with prefixes, windows, front end and amplifier, as one seamless signal of mean power 1 on each antenna.
 * Nothing runs until its chunks are read.
 * @throws InputError unless the experiment has one link, with a waveform.
 */
export async function generate(
  experiment: Experiment,
  { symbols: wanted, sampleRateHz: stated, word, ...engine }: GenerateOptions = {},
): Promise<OutgoingSignal> {
  const exported = exportedLink(experiment);
  const { symbols, sampleRateHz } = parseFields(generateOptions, { symbols: wanted, sampleRateHz: stated });
  const link = word ? withWord(exported.link, word) : exported.link;
  const grid = link.waveform.grid ?? refuse('link.waveform', '"none" makes no signal in time. Use "ofdm".');
  const channels = link.antennas.transmitters;
  const symbolSamples = link.antennas.slots * periodOf(grid);
  const frame = link.transmitter(Math.ceil(FRAME_SAMPLES / symbolSamples / link.symbolsPerCodeword), true);
  const [{ codewords }, frameSamples, samples] = [frame, frame.symbols * symbolSamples, symbols * periodOf(grid)];
  const ownRate = link.subcarrierSpacingHz && link.subcarrierSpacingHz * grid.samplesPerSymbol;
  if (sampleRateHz && ownRate && Math.abs(sampleRateHz / ownRate - 1) > RATE_TOLERANCE)
    refuse(
      'sampleRateHz',
      `${sampleRateHz} is not the rate of this link, which is ${ownRate}, and nothing is resampled. Remove it, or change the oversampling or subcarrierSpacingHz.`,
    );
  const backend = await selectBackend(engine);
  return {
    samples,
    channels,
    experiment: exported.experiment,
    sampleRateHz: sampleRateHz ?? ownRate,
    async *chunks() {
      let left = samples;
      const [frames, atOnce] = [samples / frameSamples, CHUNK_SAMPLES / frameSamples].map(Math.ceil);
      for await (const stream of streams(exported, link, backend, codewords, frames, atOnce)) {
        const [count, row] = [Math.min(left, frameSamples), stream.length / channels];
        const chunk = new Float32Array(2 * channels * count);
        for (let channel = 0; channel < channels; channel++) {
          const own = stream.subarray(channel * row + 2 * frameSamples * neighboursOf(link).indexOf(0));
          for (let i = 0; i < 2 * count; i++) chunk[2 * ((i >> 1) * channels + channel) + (i & 1)] = own[i];
        }
        left -= count;
        yield chunk;
      }
    },
  };
}
