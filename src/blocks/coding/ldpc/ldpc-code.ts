import type { Bits } from '../../../gpu/graph/nodes.ts';
import type { Program } from '../../../gpu/program.ts';
import { refuse } from '../../../options/errors.ts';
import { choice, integer, real, type Parsed } from '../../../options/fields.ts';
import { prominence } from '../../../options/prominence.ts';
import { layersOf, type QuasiCyclic } from '../../../theory/codes/ldpc/quasi-cyclic.ts';
import type { Selection } from '../../../theory/codes/rate-matching.ts';
import { sum } from '../../../theory/integers.ts';
import { lazy } from '../../../theory/lazy.ts';
import type { BitRow } from '../../frame.ts';
import { chain, type Stage } from '../../stage.ts';
import type { Code } from '../code.ts';
import type { Crc } from '../crc.ts';
import { byIteration } from '../decision.ts';
import { rateMatching } from '../rate-matching.ts';
import { decodeOnGpu } from './decoder-gpu.ts';
import { decode, type LdpcDecoder } from './decoder.ts';
import { encode, encodeOnGpu } from './encoder.ts';

// What all LDPC codes share: the decoder, its options, and their joining to an encoder.

export const decoderOptions = {
  iterations: integer(1, 100)
    .default(20)
    .describe('The most iterations. The decoder stops once all checks hold')
    .register(prominence, { leading: true }),
  schedule: choice('layered', 'flooding')
    .default('layered')
    .describe(
      'Whether an LDPC check sees what those before it found in the same iteration, or only the last iteration',
    ),
  algorithm: choice('min-sum', 'sum-product').default('min-sum').describe("The rule of the decoder's check nodes"),
  scaling: real(0.1, 1)
    .optional()
    .describe("The factor on min-sum's messages. By default 0.75, or 1 with an offset")
    .register(prominence, { applies: ({ algorithm }) => algorithm === 'min-sum' }),
  offset: real(0, 100)
    .optional()
    .describe("What is taken off the magnitude of min-sum's messages, after scaling")
    .register(prominence, { applies: ({ algorithm }) => algorithm === 'min-sum' }),
};

/** How a frame is cut into several blocks, each a word of the same code. */
export interface Segmentation {
  readonly blocks: number;
  /** The bits that the decoder decides in each block. */
  readonly blockBits: number;
  /** The code of a whole frame, from that of a block. */
  readonly around: (inner: Stage<'data', 'bits'>) => Stage<'data', 'bits'>;
}

/** A code whose words begin with the data. */
export interface MotherCode extends Pick<LdpcDecoder, 'layers' | 'quasiCyclic'> {
  /** Absent where the whole word is sent as it is. */
  readonly selection?: Selection;
  readonly segmentation?: Segmentation;
  encode(data: BitRow): BitRow;
  encodeOnGpu(data: Bits, program: Program): Bits;
}

/** A quasi-cyclic code, whose data may get a CRC first. */
export function quasiCyclic(code: QuasiCyclic, crc?: Crc): MotherCode {
  return {
    layers: layersOf(code),
    quasiCyclic: code,
    encode: (data) => encode(crc?.twin(data) ?? data, code),
    encodeOnGpu: (data, program) => encodeOnGpu(crc?.gpu(data, program) ?? data, code, program),
  };
}

/** For each edge and iteration: the extrinsic LLR, its share of the check's rule, and the new belief. */
const ADDITIONS = 3;

function motherStage(mother: MotherCode, decoder: LdpcDecoder): Stage<'data', 'bits'> {
  return {
    gpu: (data, program) => ({
      output: mother.encodeOnGpu(data, program),
      receive: (soft) => decodeOnGpu(program, soft, decoder),
    }),
    twin: (rows) => ({
      output: rows.map((data) => mother.encode(data)),
      receive: (soft) => byIteration(soft.map((llrs) => decode(llrs, decoder))),
    }),
  };
}

export function ldpcCode(
  { name, derived, ...sizes }: Pick<Code, 'dataBits' | 'codedBits' | 'derived'> & { name: string },
  options: Parsed<typeof decoderOptions>,
  makeMother: () => MotherCode,
): Code {
  const { iterations, schedule, algorithm, offset = 0, scaling = offset > 0 ? 1 : 0.75 } = options;
  const sumProduct = algorithm === 'sum-product';
  for (const option of ['scaling', 'offset'] as const)
    if (sumProduct && options[option] !== undefined)
      refuse(option, `${options[option]} corrects min-sum, and "sum-product" is exact. Remove it, or use "min-sum".`);

  const mother = lazy(makeMother);
  const stage = lazy(() => {
    const { layers, quasiCyclic: base, selection, segmentation } = mother();
    const rules = { iterations, flooding: schedule === 'flooding', sumProduct, scaling, offset };
    const dataBits = segmentation?.blockBits ?? sizes.dataBits;
    const block = motherStage(mother(), { layers, quasiCyclic: base, dataBits, ...rules });
    const whole = segmentation?.around(block) ?? block;
    return selection ? chain(whole, rateMatching(selection)) : whole;
  });
  const edges = lazy(
    () => (mother().segmentation?.blocks ?? 1) * sum(mother().layers.map((layer) => layer.length * layer[0].length)),
  );
  const decoder = `${schedule === 'layered' ? 'Layered' : 'Flooding'} ${algorithm}, up to ${iterations} iteration${iterations > 1 ? 's' : ''}`;
  return {
    ...sizes,
    name,
    iterations,
    wordBits: 1,
    derived: { ...derived, ...(!sumProduct && { scaling }) },
    facts: () => ({ name, ...sizes, decoder, complexity: (ADDITIONS * iterations * edges()) / sizes.dataBits }),
    codec: () => ({
      sourceBits: sizes.dataBits,
      words: 1,
      firstDataBit: 0,
      gpu: (data, program) => stage().gpu(data, program),
      twin: (rows, frame) => stage().twin(rows, frame),
    }),
  };
}
