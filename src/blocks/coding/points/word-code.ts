import shader from '../../../../shaders/coding/points/word-code.wgsl?raw';
import type { Bits, Values } from '../../../gpu/graph/nodes.ts';
import { reduced } from '../../../gpu/graph/reductions.ts';
import { computed, pointwise } from '../../../gpu/graph/values.ts';
import type { Program } from '../../../gpu/program.ts';
import { wgsl, type Declaration, type Externals } from '../../../gpu/wgsl.ts';
import { refuse } from '../../../options/errors.ts';
import { flag } from '../../../options/fields.ts';
import { quote } from '../../../options/phrases.ts';
import { add, conjugate, multiply, phasor, scale, subtract, ZERO, type Signal } from '../../../theory/complex.ts';
import type { CorrelationFactor } from '../../../theory/correlation.ts';
import { bitsOf, range, sum } from '../../../theory/integers.ts';
import { lazy } from '../../../theory/lazy.ts';
import { leastDistance } from '../../../theory/words/distance.ts';
import type { BitRow } from '../../frame.ts';
import { hasConstantModulus, psk } from '../../modulation/constellation.ts';
import { chain, type Stage } from '../../stage.ts';
import type { Code, CodeContext } from '../code.ts';
import { copiedCorrelation, copies } from './copies.ts';

/** f32 holds a message's number exactly. */
const MAX_DECODED_BITS = 23;
const MAX_MEASURED_WORDS = 4096;

export const allWordsOption = flag()
  .default(false)
  .describe('Draw from every word of the code, not only the 2^k that k bits can name. Such a link has no BER');

/** A code whose words are PSK digits. A message picks one of `choices`, and then has `freeBits` more. */
export interface WordDefinition {
  readonly name: string;
  readonly length: number;
  readonly choices: number;
  readonly freeBits: number;
  /** Each digit is sent as (a, −a). */
  readonly paired?: boolean;
  /** The free bits leave the digits of a word uncorrelated. Otherwise there are no free bits, and no pairs. */
  readonly white?: boolean;
  readonly designedDistance?: number;
  digits(choice: number, free: BitRow): readonly number[];
  /** Gives `fn(row: u32, choice: u32, firstFreeBit: u32, position: u32) -> u32`, from `field` and `LENGTH`. */
  digit(externals: Externals, program: Program): Declaration;
  /** Absent where the code is too large to decode. */
  readonly decoder?: {
    readonly hypotheses: number;
    readonly additions: number;
    /** Gives `fn(word: u32, hypothesis: u32) -> vec2f`: its best correlation, and that message + 1. */
    guess(externals: Externals, program: Program): Declaration;
  };
}

/** The q of a link's q-PSK. */
export function alphabetOf({ modulation }: CodeContext): number {
  const { points, family } = modulation.constellation;
  if (modulation.turnAt)
    refuse('', 'this code makes words of plain PSK, and π/2-BPSK turns every second point. Use bpsk.');
  if (family !== 'custom' && hasConstantModulus(modulation.constellation)) return points.length;
  const name = family === 'custom' ? 'your own' : `${points.length}-QAM`;
  return refuse('', `this code makes words of PSK, and the modulation is ${name}. Use bpsk, qpsk, 8psk or 16psk.`);
}

function numberOf(bits: BitRow): number {
  return bits.reduce((value, bit) => 2 * value + bit, 0);
}

function wordStage(
  definition: WordDefinition,
  alphabet: number,
  words: number,
  choiceBits: number,
): Stage<'data', 'symbols'> {
  const { length, choices, freeBits, decoder } = definition;
  const { point, points } = psk(Math.log2(alphabet), 'natural');
  const messageBits = choiceBits + freeBits;
  const sizes = {
    LENGTH: length,
    WORDS: words,
    MESSAGE_BITS: messageBits,
    CHOICE_BITS: choiceBits,
    CHOICES: choices,
    point,
  };
  const encode = (message: BitRow): Signal =>
    definition
      .digits(numberOf(message.subarray(0, choiceBits)) % choices, message.subarray(choiceBits))
      .map((d) => points[d]);
  const codewords = lazy(() => range(2 ** messageBits).map((message) => encode(bitsOf(message, messageBits))));

  const encodeOnGpu = (bits: Bits, program: Program): Values => {
    const externals = { ...sizes, field: wgsl(shader, { word: bits }).get('readField') };
    const load = wgsl(shader, { ...externals, digit: definition.digit(externals, program) }).get('encoded');
    return computed({ row: bits.rows, point: words * length }, load);
  };

  return {
    gpu: (bits, program) => ({
      output: encodeOnGpu(bits, program),
      receive({ signal, noise }) {
        if (!decoder) throw new Error(`${definition.name} has no decoder.`);
        const weighed = pointwise(signal, [shader, 'overNoise'], { noise });
        const guess = decoder.guess({ ...sizes, weighed }, program);
        const guesses = computed({ row: bits.rows, word: words, hypothesis: decoder.hypotheses }, guess);
        const piece = wgsl(shader, { ...sizes, likeliest: reduced(program, guesses, shader) }).get('piece');
        return { rows: bits.rows, length: words, piece };
      },
    }),
    twin: (rows) => ({
      output: rows.map((bits) =>
        range(words).flatMap((i) => encode(bits.subarray(i * messageBits, (i + 1) * messageBits))),
      ),
      receive: ({ signal, noise }) =>
        signal.map((y, row) => {
          const likeliest = (start: number): number[] => {
            const correlations = codewords().map((codeword) =>
              sum(codeword.map((c, k) => multiply(y[start + k], conjugate(c)).re / noise(row, start + k))),
            );
            return [...bitsOf(correlations.indexOf(correlations.reduce((a, b) => Math.max(a, b))), messageBits)];
          };
          return Uint8Array.from(range(words).flatMap((i) => likeliest(i * length)));
        }),
    }),
  };
}

/** The correlation of a symbol of `words` independent draws from a list: its mean, and each word's deviation from that. */
function listCorrelation(list: readonly Signal[], words: number): CorrelationFactor[] {
  const mean = list[0].map((_, k) =>
    scale(
      list.reduce((total, word) => add(total, word[k]), ZERO),
      1 / list.length,
    ),
  );
  const positions = range(mean.length);
  const deviation = (word: Signal): Signal =>
    word.map((point, k) => scale(subtract(point, mean[k]), Math.sqrt(words / list.length)));
  return [
    { positions: range(words * mean.length), values: range(words).flatMap(() => mean) },
    ...list.map((word) => ({ positions, values: deviation(word) })),
  ];
}

/** A symbol of whole words, decoded by maximum likelihood from the received points themselves. */
export function wordCode(definition: WordDefinition, allWords: boolean, context: CodeContext): Code {
  const { name, choices, freeBits, paired = false, designedDistance } = definition;
  const alphabet = alphabetOf(context);
  const points = context.symbolBits / Math.log2(alphabet);
  const copyCount = paired ? 2 : 1;
  const span = copyCount * definition.length;
  if (points % span !== 0)
    refuse('', `words of ${span} points do not fill the ${points} of a symbol. Use a multiple of ${span} subcarriers.`);
  const words = points / span;
  const choiceBits = Math.floor(Math.log2(choices));
  const sizes = { dataBits: words * (choiceBits + freeBits), codedBits: context.symbolBits };
  const wordCount = (allWords ? choices : 2 ** choiceBits) * 2 ** freeBits;
  const decoder = !allWords && choiceBits + freeBits <= MAX_DECODED_BITS ? definition.decoder : undefined;

  // Where the choice is not a whole number of bits, it is 32 random ones modulo the number of choices.
  const sourceChoiceBits = allWords ? 32 : choiceBits;
  const stage = wordStage({ ...definition, decoder }, alphabet, words, sourceChoiceBits);
  const everyWord = (): (readonly number[])[] =>
    range(wordCount).map((i) => definition.digits(i >> freeBits, bitsOf(i, freeBits)));
  const distance = (): number => copyCount * leastDistance(everyWord(), alphabet, 'hamming');
  const correlation = (): CorrelationFactor[] =>
    definition.white
      ? copiedCorrelation(points, copyCount, paired)
      : listCorrelation(
          everyWord().map((digits) => digits.map((digit) => phasor(digit / alphabet))),
          words,
        );
  return {
    ...sizes,
    name,
    wordBits: span * Math.log2(alphabet),
    facts: lazy(() => ({
      name,
      ...sizes,
      words: wordCount,
      minimumDistance: wordCount <= MAX_MEASURED_WORDS ? distance() : undefined,
      designedDistance,
      decoder: decoder && 'Maximum likelihood, from the points',
      complexity: decoder && decoder.additions / (choiceBits + freeBits),
    })),
    codec(decoding) {
      if (decoding && allWords)
        refuse('allWords', 'true sends words that no bits name, so there is no BER. Set it to false.');
      if (decoding && !decoder)
        refuse('', `${quote(name)} is too large to decode. Take shorter words with "length", or measure ccdf or picr.`);
      return {
        ...(paired ? chain(stage, copies(2, true)) : stage),
        makes: 'symbols',
        correlation,
        sourceBits: words * (sourceChoiceBits + freeBits),
        words: 1,
        firstDataBit: 0,
        messages: allWords ? wordCount ** words : undefined,
      };
    },
  };
}
