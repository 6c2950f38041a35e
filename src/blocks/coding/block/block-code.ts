import encoderShader from '../../../../shaders/coding/block-encoder.wgsl?raw';
import { bitsFromWords } from '../../../gpu/graph/bits.ts';
import type { Bits } from '../../../gpu/graph/nodes.ts';
import type { Program } from '../../../gpu/program.ts';
import { wgsl } from '../../../gpu/wgsl.ts';
import { refuse } from '../../../options/errors.ts';
import { choice } from '../../../options/fields.ts';
import { nearest } from '../../../options/phrases.ts';
import type { Algebraic } from '../../../theory/codes/cyclic.ts';
import { addInto, invert, minimumDistance, multiplyBits, type BitMatrix } from '../../../theory/codes/linear.ts';
import { neighbours, packBits, range } from '../../../theory/integers.ts';
import { lazy } from '../../../theory/lazy.ts';
import type { BitRow } from '../../frame.ts';
import { chunkEncoder, stepsPerChunk } from '../chunk-encoder.ts';
import { frameBitsOption, type Code, type CodeContext, type SteadyEncoder } from '../code.ts';
import { decided, decidedOnGpu, type Decision } from '../decision.ts';
import { algebraicDecoder, MOST_ALGEBRAIC_ERRORS } from './berlekamp-massey.ts';
import { LIKELIHOOD_LIMIT, likelihoodDecoder, SYNDROME_LIMIT, syndromeDecoder, type BlockDecoder } from './decoders.ts';

const LIMITS =
  `Maximum likelihood takes k ≤ ${LIKELIHOOD_LIMIT.k} and n ≤ ${LIKELIHOOD_LIMIT.n}; ` +
  `a syndrome table, for hard decisions, n − k ≤ ${SYNDROME_LIMIT.checks} and n ≤ ${SYNDROME_LIMIT.n}; ` +
  `Berlekamp–Massey, for hard decisions, a BCH or Reed–Solomon code that corrects 1 to ${MOST_ALGEBRAIC_ERRORS} errors`;

export const blockOptions = {
  frameBits: frameBitsOption,
  decision: choice('soft', 'hard').optional().describe(`By default soft where the code is small enough. ${LIMITS}`),
};

/** codeword = message · generator + offset */
export interface BlockDefinition {
  readonly name: string;
  readonly generator: BitMatrix;
  readonly offset?: BitRow;
  readonly designedDistance?: number;
  /** Present for a BCH or Reed–Solomon code. For Reed–Solomon, `generator` is that of the binary image. */
  readonly algebraic?: Algebraic;
  /** An algebraic decoder, in place of a search or a syndrome table. */
  readonly decoder?: BlockDecoder;
}

/** Applies a function to each block of a row, and joins the answers. */
function byBlock<Row extends BitRow | Float64Array>(row: Row, size: number, apply: (block: Row) => BitRow): BitRow {
  return Uint8Array.from(
    range(row.length / size).flatMap((i) => [...apply(row.subarray(i * size, (i + 1) * size) as Row)]),
  );
}

function encodeOnGpu(
  source: Bits,
  program: Program,
  { generator, offset }: BlockDefinition,
  steady: SteadyEncoder,
): Bits {
  const { inputBits: K, outputBits: N } = steady;
  const codedBits = (source.length / K) * N;
  if (stepsPerChunk(steady) > 0)
    return chunkEncoder(source, steady, { codedBits, live: [0, source.length], words: 1, stride: 0 });
  const matrix = program.wordTable([...generator, offset ?? new Uint8Array(N)].flatMap((row) => [...packBits(row), 0]));
  const encoder = wgsl(encoderShader, {
    source,
    matrix,
    K,
    N,
    ROW_WORDS: Math.ceil(N / 32) + 1,
  });
  return bitsFromWords(program, 'encode', encoder.get('word'), source.rows, codedBits);
}

/** A frame of whole blocks of a binary linear code. */
export function blockCode(
  definition: BlockDefinition,
  options: { frameBits?: number; decision?: Decision; decoder?: 'berlekamp-massey' | 'binary' },
  context: CodeContext,
): Code {
  const { name, generator, offset, designedDistance, algebraic } = definition;
  const [k, n] = [generator.length, generator[0].length];
  const enumerable = k <= LIKELIHOOD_LIMIT.k && n <= LIKELIHOOD_LIMIT.n;
  const wantsAlgebraic = options.decoder === 'berlekamp-massey';
  const {
    frameBits = k * Math.max(1, Math.floor(context.symbolBits / n)),
    decision = enumerable && !wantsAlgebraic ? 'soft' : 'hard',
  } = options;
  if (frameBits % k !== 0) {
    const sizes = neighbours(frameBits, 1, Infinity, (size) => size % k === 0);
    refuse('frameBits', `${frameBits} is not whole blocks of ${k} bits. ${nearest(sizes)}`);
  }

  const encode = (message: BitRow): BitRow => {
    const codeword = multiplyBits(message, generator);
    if (offset) addInto(codeword, offset);
    return codeword;
  };
  const steady = {
    memory: 0,
    inputBits: k,
    outputBits: n,
    encode: (input: BitRow): BitRow => byBlock(input, k, encode),
  };
  const tabular = !offset && n - k <= SYNDROME_LIMIT.checks && n <= SYNDROME_LIMIT.n;
  const errors = Math.floor(((designedDistance ?? 0) - 1) / 2);
  const bounded =
    algebraic && errors > 0 && errors <= MOST_ALGEBRAIC_ERRORS ? algebraicDecoder(algebraic, k, errors) : undefined;
  if (options.decoder && !(wantsAlgebraic ? bounded : tabular || enumerable))
    refuse('decoder', `"${options.decoder}" cannot decode ${name}. ${LIMITS}. Remove it.`);
  if (wantsAlgebraic && decision === 'soft')
    refuse('decision', `"berlekamp-massey" takes no "soft" decisions. Use "hard".`);
  const onSymbols = (algebraic?.symbolBits ?? 1) > 1;
  const algebraicByDefault = decision === 'hard' && !options.decoder && (onSymbols || !(tabular || enumerable));
  const decoder = lazy((): BlockDecoder | undefined => {
    if (definition.decoder) return definition.decoder;
    if (bounded && (wantsAlgebraic || algebraicByDefault)) return bounded;
    const inverse = decision === 'hard' && tabular && k > 1 ? invert(generator) : undefined;
    return inverse ? syndromeDecoder(inverse) : enumerable ? likelihoodDecoder(k, n, encode) : undefined;
  });
  const neededDecoder = (): BlockDecoder => {
    const remedy =
      tabular || bounded ? 'Use hard decisions.' : 'Take a smaller code, or measure ccdf or autocorrelation.';
    return (
      decoder() ??
      refuse(
        '',
        `${name}, with n = ${n} and k = ${k} bits, is too large for ${decision} decoding. ${LIMITS}. ${remedy}`,
      )
    );
  };

  const described = (used?: BlockDecoder): string | undefined =>
    used && `${used.name}${used !== bounded && onSymbols ? ' on bits, not symbols' : ''}, ${decision} decisions`;

  const sizes = { dataBits: frameBits, codedBits: (frameBits / k) * n };
  return {
    ...sizes,
    name,
    derived: { frameBits, decision },
    wordBits: n,
    steady,
    facts: lazy(() => ({
      name,
      ...sizes,
      minimumDistance: k <= LIKELIHOOD_LIMIT.k ? minimumDistance(generator) : undefined,
      designedDistance,
      decoder: described(decoder()),
      complexity: decoder()?.complexity,
    })),
    codec(decoding) {
      if (decoding) neededDecoder();
      return {
        sourceBits: frameBits,
        words: 1,
        firstDataBit: 0,
        gpu: (source, program) => ({
          output: encodeOnGpu(source, program, definition, steady),
          receive: (llrs) => neededDecoder().gpu(decidedOnGpu(llrs, decision), program),
        }),
        twin: (sources) => ({
          output: sources.map(steady.encode),
          receive: (rows) =>
            rows.map((llrs) => byBlock(decided(llrs, decision), n, (block) => neededDecoder().twin(block))),
        }),
      };
    },
  };
}
