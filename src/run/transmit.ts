import type { Link } from '../blocks/link.ts';
import type { BitRow } from '../blocks/frame.ts';
import type { TapName } from '../blocks/transmission.ts';
import type { Experiment } from '../experiment/format.ts';
import { traceOf } from '../measures/trace.ts';
import { refuse } from '../options/errors.ts';
import type { Signal } from '../theory/complex.ts';
import { range } from '../theory/integers.ts';
import { selectBackend, type BackendOptions } from './select.ts';
import { exportedLink, tracerOf, uniformsOf } from './tracing.ts';
import { parseBits, withWord, type Word } from './word.ts';

type Values = Readonly<Record<'re' | 'im', readonly number[]>>;

/** One frame at each tap of the transmitter. Rows follow each other: by symbol and then antenna, and in a stream by antenna. */
export interface Transmitted extends Readonly<Record<'points' | 'symbols' | 'modulated' | 'samples', Values>> {
  readonly data: string;
  /** After puncturing, before the interleaver and any padding. Absent where the code makes points itself. */
  readonly coded?: string;
  /** Absent without a waveform. */
  readonly stream?: Values;
}

/** The user's data in the rows of a frame. Where a closed loop needs several codewords, each has the same. */
function dataRows(link: Link, data: string): BitRow[] {
  const [{ dataBits }, { sourceBits, firstDataBit }] = [link.code, link.code.codec(false)];
  const [layers, bits] = [link.antennas.layers, parseBits('data', data)];
  if (bits.length !== layers * dataBits)
    refuse(
      'data',
      `these are ${bits.length} bits, and a frame of this link takes ${layers * dataBits}. Give that many, or set link.code.frameBits.`,
    );
  return range(link.transmitter(1).codewords * layers).map((row) => {
    const source = new Uint8Array(sourceBits);
    source.set(bits.subarray((row % layers) * dataBits).subarray(0, dataBits), firstDataBit);
    return source;
  });
}

/**
 * Sends one frame, and gives every tap. It takes the user's own data, as 0s and 1s, or one of a curve's `worst` words.
 * @throws InputError unless the bits are as many as the link's frame takes.
 */
export async function transmit(
  experiment: Experiment,
  data: string | Word,
  options: BackendOptions = {},
): Promise<Transmitted> {
  const exported = exportedLink(experiment);
  const { link } = exported;
  const rows = typeof data === 'string' ? dataRows(link, data) : undefined;

  const outputs: TapName[] = ['points', 'symbols', 'modulated', 'samples'];
  if (link.code.codec(false).makes !== 'symbols') outputs.unshift('coded');
  if (link.waveform.grid) outputs.push('stream');
  const trace =
    typeof data === 'string'
      ? traceOf(link, 1, { input: 'data', outputs })
      : traceOf(withWord(link, data), 1, { outputs });
  const backend = await selectBackend(options);
  const tracer = await tracerOf(trace, backend, exported.experiment.seed, await uniformsOf(exported, backend));
  const arrays = await tracer
    .run(0, 1, rows && trace.input?.fill(trace.input.newArray(1), rows))
    .finally(tracer.dispose);

  // Of a loop of codewords with the same data, the first is given.
  const repeats = rows ? trace.codewords : 1;
  const taps = trace.outputs.map((port, i) => {
    const all = port.rowsOf(arrays[i]);
    const own =
      port.tap === 'stream' ? all.map((row) => row.slice(0, row.length / repeats)) : all.slice(0, all.length / repeats);
    if (port.carriesBits) return [port.tap, own.map((row) => (row as Uint8Array).join('')).join('')];
    const values = (own as Signal[]).flat();
    return [port.tap, { re: values.map(({ re }) => re), im: values.map(({ im }) => im) }];
  });
  return {
    data: parseBits('data', typeof data === 'string' ? data : (data.data ?? '')).join(''),
    ...Object.fromEntries(taps),
  } as Transmitted;
}
