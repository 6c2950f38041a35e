import encoderShader from '../../../shaders/coding/chunk-encoder.wgsl?raw';
import { computedBits } from '../../gpu/graph/bits.ts';
import type { Bits } from '../../gpu/graph/nodes.ts';
import { wgsl, wordArray } from '../../gpu/wgsl.ts';
import { unitVector } from '../../theory/codes/linear.ts';
import { packBits, range } from '../../theory/integers.ts';
import type { SteadyEncoder } from './code.ts';

export interface ChunkLayout {
  readonly codedBits: number;
  /** Source bits outside this range count as zeros. */
  readonly live: readonly [first: number, end: number];
  /** Codewords from each row of the source, and the source bits from one to the next. */
  readonly words: number;
  readonly stride: number;
}

/** The steps of an encoder whose input and output each fit in a word. */
export function stepsPerChunk({ memory, inputBits, outputBits }: SteadyEncoder): number {
  return Math.floor(Math.min(32 / outputBits, (32 - memory) / inputBits));
}

/** Encodes 128 bits at a time, in whichever kernel reads them. The encoder must be affine: its impulse responses define it. */
export function chunkEncoder(
  source: Bits,
  encoder: SteadyEncoder,
  { codedBits, live, words, stride }: ChunkLayout,
): Bits {
  const steps = stepsPerChunk(encoder);
  const [IN, OUT] = [steps * encoder.inputBits, steps * encoder.outputBits];
  const WINDOW = IN + encoder.memory;
  const answer = (position: number): number => packBits(encoder.encode(unitVector(WINDOW, position)))[0];
  const CHUNKS = Math.ceil(128 / OUT) + Number(128 % OUT !== 0);
  const spanBits = CHUNKS * IN + encoder.memory;
  const shader = wgsl(encoderShader, {
    source: source.vector,
    IN,
    OUT,
    WINDOW,
    CHUNKS,
    WORDS: words,
    STRIDE: stride,
    FIRST: live[0],
    END: live[1],
    OFFSET: answer(-1),
    COLUMNS: wordArray(range(WINDOW).map((position) => (answer(position) ^ answer(-1)) >>> 0)),
    SPAN: Math.ceil(spanBits / 32),
    VECTORS: Math.min(Math.ceil((127 + spanBits) / 128), Math.ceil(source.length / 128)),
  });
  return computedBits({ rows: source.rows * words, length: codedBits }, shader.get('vector'));
}
