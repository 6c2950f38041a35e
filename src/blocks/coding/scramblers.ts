import type { z } from 'zod';
import shader from '../../../shaders/coding/scrambler.wgsl?raw';
import { computedBits, vectorCount } from '../../gpu/graph/bits.ts';
import type { Bits } from '../../gpu/graph/nodes.ts';
import type { Program } from '../../gpu/program.ts';
import { wgsl } from '../../gpu/wgsl.ts';
import { family, type Built } from '../../options/component.ts';
import { refuse } from '../../options/errors.ts';
import { flag, integer } from '../../options/fields.ts';
import { quote } from '../../options/phrases.ts';
import { GOLD_SCRAMBLING, WIFI_SCRAMBLING, type Scrambling } from '../../theory/codes/scrambling.ts';
import { modulo, packBits, range } from '../../theory/integers.ts';
import type { BitRow, Frame } from '../frame.ts';
import { fairInput, twinFairInput } from '../random-inputs.ts';
import { chain, withLlr, type Decisions, type Stage } from '../stage.ts';
import type { Code, Codec } from './code.ts';

/** The scrambling sequences of a frame's rows. */
interface Sequences {
  /** Gives the scrambled bits, and the sequence. */
  gpu(bits: Bits, program: Program): { output: Bits; sequence: Bits };
  twin(rows: readonly BitRow[], frame: Frame): { output: BitRow[]; sequences: BitRow[] };
}

/** A sequence begins at bit `first` of its row. Without a state, each row draws its own. */
function sequencesOf(scrambling: Scrambling, state: number | undefined, first: number): Sequences {
  const { stateBits, leastState } = scrambling;
  const [FIRST_STATE, STATES] = state === undefined ? [leastState, 2 ** stateBits - leastState] : [state, 1];
  const from = (own: number, length: number): BitRow => {
    const sequence = scrambling.sequence(own, length);
    return sequence.map((_, i) => sequence[modulo(i - first, length)]);
  };
  return {
    gpu(bits, program) {
      const { rows, length } = bits;
      const VECTORS = vectorCount(length);
      const wordsOf = (own: number): Uint32Array => Uint32Array.from(packBits(from(own, length)));
      const offset = wordsOf(0);
      const parts = [...range(stateBits).map((bit) => wordsOf(2 ** bit).map((word, i) => word ^ offset[i])), offset];
      const vector = wgsl(shader, {
        FIRST_STATE,
        STATES,
        STATE_BITS: stateBits,
        VECTORS,
        random: fairInput(program, 'scrambler', rows, 32).vector,
        table: program.vectorTable(parts.flatMap((words) => range(4 * VECTORS).map((i) => words.at(i) ?? 0))),
      }).get('sequenceVector');
      const sequence = computedBits(bits, vector);
      return {
        sequence,
        output: computedBits(bits, wgsl(shader, { input: bits.vector, sequence }).get('scrambled')),
      };
    },
    twin(rows, frame) {
      const sequences = twinFairInput(frame, 'scrambler', rows.length, 32).map((drawn, row) =>
        from(FIRST_STATE + (packBits(drawn)[0] % STATES), rows[row].length),
      );
      return { sequences, output: rows.map((bits, row) => bits.map((bit, i) => bit ^ sequences[row][i])) };
    },
  };
}

function onData(sequences: Sequences, firstDataBit: number): Stage<'data', 'data'> {
  return {
    gpu(bits, program) {
      const { output, sequence } = sequences.gpu(bits, program);
      const undo = (decisions: Decisions): Decisions => ({
        ...decisions,
        earlier: decisions.earlier?.map(undo),
        piece: wgsl(shader, { decided: decisions.piece, sequence, FIRST_BIT: firstDataBit }).get('piece'),
      });
      return { output, receive: undo };
    },
    twin(rows, frame) {
      const { output, sequences: own } = sequences.twin(rows, frame);
      const undo = (decided: readonly BitRow[]): BitRow[] =>
        decided.map((bits, row) => bits.map((bit, i) => bit ^ own[row][firstDataBit + i]));
      return { output, receive: (decided) => Object.assign(undo(decided), { earlier: decided.earlier?.map(undo) }) };
    },
  };
}

function onCodedBits(sequences: Sequences): Stage<'bits', 'bits'> {
  return {
    gpu(bits, program) {
      const { output, sequence } = sequences.gpu(bits, program);
      return {
        output,
        receive: (soft) => withLlr(soft, wgsl(shader, { received: soft.llr, sequence }).get('llr')),
      };
    },
    twin(rows, frame) {
      const { output, sequences: own } = sequences.twin(rows, frame);
      return { output, receive: (soft) => soft.map((llrs, row) => llrs.map((llr, i) => (own[row][i] ? -llr : llr))) };
    },
  };
}

export interface Scrambler extends Built {
  /** The link's code, with the scrambler before or after it. */
  readonly code: Code;
  /** Each codeword has a state of its own. */
  readonly random?: boolean;
}

function scrambled(
  code: Code,
  scrambling: Scrambling,
  { state, afterCode }: { state?: number; afterCode: boolean },
): Scrambler {
  if (afterCode && code.codec(false).makes === 'symbols')
    refuse('afterCode', `true would break up the words of ${quote(code.name)}. Scramble before the code.`);
  const around = (codec: Codec): Codec => {
    const before = onData(sequencesOf(scrambling, state, codec.firstDataBit), codec.firstDataBit);
    if (codec.makes === 'symbols') return { ...codec, ...chain<'data', 'data', 'symbols'>(before, codec) };
    const after = onCodedBits(sequencesOf(scrambling, state, 0));
    return {
      ...codec,
      ...(afterCode ? chain<'data', 'bits', 'bits'>(codec, after) : chain<'data', 'data', 'bits'>(before, codec)),
    };
  };
  return {
    random: state === undefined,
    code: { ...code, steady: afterCode ? undefined : code.steady, codec: (decoding) => around(code.codec(decoding)) },
  };
}

const define = family<Code, Scrambler>();

const STATE_HELP = "The scrambler's state at the start of every codeword. By default each draws its own";
const afterCode = flag()
  .default(false)
  .describe('Scramble the coded bits, as LTE and NR do, and not the data, as 802.11 does');

function stateOption({ leastState, stateBits }: Scrambling): z.ZodOptional<z.ZodType<number, number>> {
  return integer(leastState, 2 ** stateBits - 1)
    .optional()
    .describe(STATE_HELP);
}

export const scramblers = [
  define({ type: 'none', help: 'No scrambler', options: {}, build: (_, code) => ({ code }) }),
  define({
    type: '802.11',
    help: "802.11's sequence, which repeats after 127 bits",
    options: { state: stateOption(WIFI_SCRAMBLING), afterCode },
    build: (options, code) => scrambled(code, WIFI_SCRAMBLING, options),
  }),
  define({
    type: 'gold',
    help: 'The Gold sequence of LTE and NR',
    options: { state: stateOption(GOLD_SCRAMBLING), afterCode },
    build: (options, code) => scrambled(code, GOLD_SCRAMBLING, options),
  }),
] as const;
