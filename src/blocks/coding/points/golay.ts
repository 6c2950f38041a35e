import decodeShader from '../../../../shaders/coding/points/golay-decode.wgsl?raw';
import encodeShader from '../../../../shaders/coding/points/golay-encode.wgsl?raw';
import golayShader from '../../../../shaders/coding/points/golay.wgsl?raw';
import { wgsl } from '../../../gpu/wgsl.ts';
import { refuse } from '../../../options/errors.ts';
import { integer, type Parsed } from '../../../options/fields.ts';
import { nearest } from '../../../options/phrases.ts';
import { golayCosets, golayWord } from '../../../theory/codes/golay.ts';
import { neighbours, range } from '../../../theory/integers.ts';
import { defineCode, type Code, type CodeContext } from '../code.ts';
import { allWordsOption, alphabetOf, wordCode, type WordDefinition } from './word-code.ts';

/** The cosets of more variables would not be numbered in 32 bits. */
const MAX_VARIABLES = 12;
/** A decoder's transform is private to an invocation, and 32 bits choose fairly among this many variables' cosets. */
const MAX_SMALL_VARIABLES = 8;
const LENGTH_WITHOUT_WAVEFORM = 16;

const options = {
  length: integer(4, 2 ** (MAX_VARIABLES + 1))
    .optional()
    .describe('Points in a word, a power of 2. By default all the subcarriers'),
  allWords: allWordsOption,
};

function golayCode(given: Parsed<typeof options>, context: CodeContext, paired: boolean): Code {
  const {
    length: span = context.grid
      ? context.symbolBits / context.modulation.constellation.bitsPerPoint
      : LENGTH_WITHOUT_WAVEFORM,
    allWords,
  } = given;
  const copyCount = paired ? 2 : 1;
  const [least, most] = [2, allWords ? MAX_SMALL_VARIABLES : MAX_VARIABLES].map((m) => copyCount * 2 ** m);
  const fits = (size: number): boolean => Number.isInteger(Math.log2(size)) && size >= least && size <= most;
  if (!fits(span))
    refuse(
      'length',
      `${span} is not a power of 2 from ${least} to ${most}. ${nearest(neighbours(span, least, most, fits))}`,
    );

  const alphabet = alphabetOf(context);
  const length = span / copyCount;
  const [M, H] = [Math.log2(length), Math.log2(alphabet)];
  const cosets = golayCosets(M);
  const hypotheses = 2 ** Math.floor(Math.log2(cosets)) * (alphabet / 2) ** M;
  const forms = { M, H, ALPHABET: alphabet, ...wgsl(golayShader, { M, H }).pick('pathOf', 'variable', 'quadratic') };
  const decoder: WordDefinition['decoder'] = {
    hypotheses,
    additions: hypotheses * length * M,
    guess: (externals) => wgsl(decodeShader, { ...externals, ...forms }).get('guess'),
  };
  const code = wordCode(
    {
      name: `Golay${paired ? ' repetition' : ''}(${span})`,
      length,
      paired,
      white: true,
      choices: cosets,
      freeBits: H * (M + 1),
      designedDistance: span / 4,
      digits(coset, free) {
        const coefficients = range(M + 1).map((k) => free.subarray(k * H, (k + 1) * H).reduce((b, bit) => 2 * b + bit));
        return golayWord(coset, coefficients, alphabet);
      },
      digit: (externals) => wgsl(encodeShader, { ...externals, ...forms }).get('digit'),
      decoder: M > MAX_SMALL_VARIABLES ? undefined : decoder,
    },
    allWords,
    context,
  );
  return { ...code, derived: { length: span } };
}

export const golay = defineCode({
  type: 'golay',
  help: "Davis and Jedwab's Golay complementary sequences of PSK, whose PAPR is at most 3.01 dB",
  options,
  build: (given, context) => golayCode(given, context, false),
});

export const golayRepetition = defineCode({
  type: 'golay-repetition',
  help: 'A Golay sequence of half the length, sent as (a, −a): a PAPR of at most 6.02 dB, and little interference',
  options,
  build: (given, context) => golayCode(given, context, true),
});
