import { d } from 'typegpu';
import type { BitRow, Frame } from '../blocks/frame.ts';
import type { Link } from '../blocks/link.ts';
import { TAPS, type TapName } from '../blocks/transmission.ts';
import type { NamedShape, Shape } from '../gpu/graph/axes.ts';
import { bitsFromWords, bitsIn } from '../gpu/graph/bits.ts';
import type { Bits, Values } from '../gpu/graph/nodes.ts';
import { valueBuffer, valuesIn } from '../gpu/graph/values.ts';
import { Program } from '../gpu/program.ts';
import { BASELINE_GPU } from '../gpu/target.ts';
import { wordsPerFrame, type HostArray } from '../gpu/transfer.ts';
import type { Storage } from '../gpu/wgsl.ts';
import type { Signal } from '../theory/complex.ts';
import { packBits, range, unpackBits } from '../theory/integers.ts';
import { transmitterCost, type Job } from './measure.ts';

/** The buffer through which a tap's signal passes between the host and the GPU. */
export class Port {
  readonly storage: Storage;
  readonly carriesBits: boolean;

  /** Bits lie as [row][word], the first the highest of its word; complex values as [row][index][re, im]. */
  constructor(
    readonly tap: TapName,
    readonly shape: Shape & Partial<NamedShape>,
    transfer: Storage['transfer'],
  ) {
    this.carriesBits = TAPS[tap] === 'data' || TAPS[tap] === 'bits';
    const [element, length] = this.carriesBits ? [d.u32, Math.ceil(shape.length / 32)] : [d.vec2f, shape.length];
    this.storage = { role: 'scratch', transfer, element, length: shape.rows * length };
  }

  newArray(frames: number): HostArray {
    return new (this.carriesBits ? Uint32Array : Float32Array)(frames * wordsPerFrame(this.storage));
  }

  /** The rows in an array, of any number of frames. */
  rowsOf(array: HostArray): (BitRow | Signal)[] {
    const words = wordsPerFrame(this.storage) / this.shape.rows;
    return range(array.length / words).map((row) => {
      const own = array.subarray(row * words);
      if (this.carriesBits) return unpackBits(own, this.shape.length);
      return range(this.shape.length).map((i) => ({ re: own[2 * i], im: own[2 * i + 1] }));
    });
  }

  fill(array: HostArray, rows: readonly (BitRow | Signal)[]): HostArray {
    array.set(
      rows.flatMap((row) => (row instanceof Uint8Array ? [...packBits(row)] : row.flatMap(({ re, im }) => [re, im]))),
    );
    return array;
  }

  arrayIn({ transfers }: Frame): HostArray {
    const array = transfers?.get(this.storage);
    if (!array) throw new Error(`The tap "${this.tap}" has no array on the host.`);
    return array;
  }
}

/** A job that counts nothing. It puts the host's signal in at one tap, if any, and reads others back. */
export interface Trace {
  readonly job: Job;
  /** In a frame, on each antenna. */
  readonly codewords: number;
  readonly input?: Port;
  readonly outputs: readonly Port[];
}

function uploaded({ shape, storage }: Port): Bits | Values {
  return shape.axes ? valuesIn(storage, shape.axes) : bitsIn(storage, shape);
}

function download(signal: Bits | Values, { storage }: Port, program: Program): void {
  if (signal.element === 'u32') bitsFromWords(program, 'download', signal, signal.rows, signal.length, storage);
  else program.drain(signal, valueBuffer(program, signal.axes, storage).sink, 'download');
}

export function traceOf(
  link: Link,
  wantedCodewords: number,
  taps: { input?: TapName; outputs: readonly TapName[]; withDmrs?: boolean },
): Trace {
  const transmitter = link.transmitter(wantedCodewords, taps.withDmrs);
  const { at } = transmitter.gpu(new Program(BASELINE_GPU, 1));
  const portOf = (tap: TapName, transfer: Storage['transfer']): Port => new Port(tap, at[tap](), transfer);
  const input = taps.input && portOf(taps.input, 'upload');
  const outputs = taps.outputs.map((tap) => portOf(tap, 'download'));

  const { symbols } = transmitter;
  const job: Job = {
    counters: 1,
    costPerFrame: (symbols * transmitterCost(link)) / link.symbolsPerFrame,
    samplesPerFrame: symbols,
    gpu(program) {
      const sent = transmitter.gpu(program, input && { [input.tap]: uploaded(input) });
      for (const port of outputs) download(sent.at[port.tap](), port, program);
    },
    twin(frame) {
      const sent = transmitter.twin(frame, input && { [input.tap]: input.rowsOf(input.arrayIn(frame)) });
      for (const port of outputs) port.fill(port.arrayIn(frame), sent.at[port.tap]());
    },
  };
  return { job, codewords: transmitter.codewords, input, outputs };
}
