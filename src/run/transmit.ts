import type { TapName } from '../blocks/transmission.ts';
import type { Experiment } from '../experiment/format.ts';
import { traceOf } from '../measures/trace.ts';
import { refuse } from '../options/errors.ts';
import { quote } from '../options/phrases.ts';
import type { Signal } from '../theory/complex.ts';
import { range } from '../theory/integers.ts';
import { selectBackend, type BackendOptions } from './select.ts';
import { exportedLink, tracerOf, uniformsOf } from './tracing.ts';

type Values = Readonly<Record<'re' | 'im', readonly number[]>>;

/** One frame at each tap of the transmitter. Rows follow each other: by symbol and then antenna, and in a stream by antenna. */
export interface Transmitted extends Readonly<Record<'points' | 'symbols' | 'modulated' | 'samples', Values>> {
  readonly data: string;
  /** After puncturing, before the interleaver and any padding. Absent where the code makes points itself. */
  readonly coded?: string;
  /** Absent without a waveform. */
  readonly stream?: Values;
}

/**
 * Sends one frame of the user's own bits, as 0s and 1s, and gives every tap.
 * @throws InputError unless they are as many as the link's frame takes.
 */
export async function transmit(
  experiment: Experiment,
  data: string,
  options: BackendOptions = {},
): Promise<Transmitted> {
  const exported = exportedLink(experiment);
  const { link } = exported;
  const [{ dataBits }, { sourceBits, firstDataBit, makes }] = [link.code, link.code.codec(false)];
  const streams = link.antennas.transmitters;
  const bits = data.replace(/[\s,_]/g, '');
  const stray = /[^01]/.exec(bits);
  if (stray) refuse('data', `${quote(stray[0])}, at place ${stray.index}, is no bit. Write only 0 and 1.`);
  if (bits.length !== streams * dataBits)
    refuse(
      'data',
      `these are ${bits.length} bits, and a frame of this link takes ${streams * dataBits}. Give that many, or set link.code.frameBits.`,
    );

  const outputs: TapName[] = ['points', 'symbols', 'modulated', 'samples'];
  if (makes !== 'symbols') outputs.unshift('coded');
  if (link.waveform.grid) outputs.push('stream');
  const trace = traceOf(link, 1, { input: 'data', outputs });
  const backend = await selectBackend(options);
  const tracer = await tracerOf(trace, backend, exported.experiment.seed, await uniformsOf(exported, backend));
  // Where a closed loop needs several codewords, each has the same data, and the first is given.
  const rows = range(trace.codewords * streams).map((row) => {
    const source = new Uint8Array(sourceBits);
    source.set(Array.from(bits.slice((row % streams) * dataBits).slice(0, dataBits), Number), firstDataBit);
    return source;
  });
  const arrays = await tracer.run(0, 1, trace.input?.fill(trace.input.newArray(1), rows)).finally(tracer.dispose);

  const taps = trace.outputs.map((port, i) => {
    const all = port.rowsOf(arrays[i]);
    const own =
      port.tap === 'stream'
        ? all.map((row) => row.slice(0, row.length / trace.codewords))
        : all.slice(0, all.length / trace.codewords);
    if (port.carriesBits) return [port.tap, own.map((row) => (row as Uint8Array).join('')).join('')];
    const values = (own as Signal[]).flat();
    return [port.tap, { re: values.map(({ re }) => re), im: values.map(({ im }) => im) }];
  });
  return { data: bits, ...Object.fromEntries(taps) } as Transmitted;
}
