import shader from '../../../../shaders/coding/points/list.wgsl?raw';
import type { Program } from '../../../gpu/program.ts';
import { wgsl, type Binding } from '../../../gpu/wgsl.ts';
import { refuse } from '../../../options/errors.ts';
import { real, words, type Parsed } from '../../../options/fields.ts';
import { quote } from '../../../options/phrases.ts';
import { prominence } from '../../../options/prominence.ts';
import { interferenceProjections, largestPower, limitOf, peakProjections } from '../../../theory/words/projections.ts';
import { digitsOf, wordCount } from '../../../theory/words/space.ts';
import { defineCode, type CodeContext } from '../code.ts';
import { allWordsOption, alphabetOf, wordCode } from './word-code.ts';

const MAX_WORDS = 2 ** 16;
/** A block's own search runs as the link is built, so it must be quick. */
const MAX_SEARCHED_BITS = 20;

const options = {
  words: words(2, MAX_WORDS)
    .optional()
    .describe('The words, in the order of their messages: a digit d for each point exp(j2πd/q), such as "0010"'),
  maxParDb: real(0, 100).optional().describe('In place of a list: the words whose PAR is under this'),
  maxPicrDb: real(-200, 100).optional().describe('In place of a list: the words whose PICR is under this'),
  designOffset: real(-0.5, 0.5)
    .default(0.1)
    .describe('The frequency offset ε at which maxPicrDb applies, in subcarrier spacings')
    .register(prominence, { applies: ({ maxPicrDb }) => maxPicrDb !== undefined }),
  allWords: allWordsOption,
};
type Options = Parsed<typeof options>;
type Words = readonly (readonly number[])[];

function readWords(written: readonly string[], alphabet: number): Words {
  const seen = new Map<string, number>();
  return written.map((word, i) => {
    const digits = word.split('').map((digit) => parseInt(digit, 16));
    if (digits.length === 0 || !digits.every((digit) => digit < alphabet))
      refuse(
        `words[${i}]`,
        `${quote(word)} is no word of ${alphabet}-PSK. Use the digits 0 to ${(alphabet - 1).toString(16)}.`,
      );
    if (digits.length !== written[0].length)
      refuse(
        `words[${i}]`,
        `${quote(word)} has ${digits.length} digits. Give ${written[0].length}, in quotes, as in the first word.`,
      );
    const earlier = seen.get(digits.join());
    if (earlier !== undefined) refuse(`words[${i}]`, `${quote(word)} is already words[${earlier}]. Remove one.`);
    seen.set(digits.join(), i);
    return digits;
  });
}

const searches = new Map<string, Words>();

/** The words under the thresholds, by rising PAR or PICR, so that the first 2^k are the best. */
function searchWords({ maxParDb, maxPicrDb, designOffset }: Options, alphabet: number, { grid }: CodeContext): Words {
  if (maxParDb === undefined && maxPicrDb === undefined)
    refuse('words', 'this is missing. Give words, or maxParDb or maxPicrDb.');
  const remedy = 'Run the measure "codebook" with "list", and give its words.';
  if (!grid) refuse('', `thresholds need a waveform, and link.waveform is "none". ${remedy}`);
  const space = { alphabet, length: grid.subcarriers };
  if (wordCount(space) > 2 ** MAX_SEARCHED_BITS)
    refuse(
      '',
      `there are ${alphabet}^${space.length} words, and this block searches at most 2^${MAX_SEARCHED_BITS}. ${remedy}`,
    );

  const key = JSON.stringify([maxParDb, maxPicrDb, designOffset, alphabet, grid]);
  const known = searches.get(key);
  if (known) return known;
  const par = largestPower(peakProjections(grid, alphabet), space);
  const picr = largestPower(interferenceProjections(grid, designOffset), space);
  const [parLimit, picrLimit] = [limitOf(maxParDb), limitOf(maxPicrDb)];
  const found: { word: number; level: number }[] = [];
  for (let word = 0; word < wordCount(space); word++) {
    if (picr(word, picrLimit) >= picrLimit || par(word, parLimit) >= parLimit) continue;
    found.push({ word, level: Number((maxParDb === undefined ? picr : par)(word).toPrecision(10)) });
  }
  if (found.length < 2 || found.length > MAX_WORDS)
    refuse(
      '',
      `${found.length} words are under these thresholds, and a code has 2 to ${MAX_WORDS}. ${found.length < 2 ? 'Raise' : 'Lower'} one.`,
    );
  const sorted = found.sort((a, b) => a.level - b.level).map(({ word }) => digitsOf(word, space));
  if (searches.size >= 64) searches.clear();
  searches.set(key, sorted);
  return sorted;
}

export const codebook = defineCode({
  type: 'codebook',
  help: 'A list of PSK words: your own, or those under thresholds of PAR and PICR. k bits name the first 2^k',
  options,
  build(given, context) {
    const alphabet = alphabetOf(context);
    if (given.words && (given.maxParDb ?? given.maxPicrDb) !== undefined)
      refuse('words', 'the code already has thresholds. Give words or thresholds, not both.');
    const list = given.words ? readWords(given.words, alphabet) : searchWords(given, alphabet, context);
    const [{ length }] = list;
    const table = (program: Program): Binding => program.once(list, () => program.wordTable(list.flat()));
    const hypotheses = 2 ** Math.floor(Math.log2(list.length));
    const code = wordCode(
      {
        name: `Codebook(${length}, ${list.length} words)`,
        length,
        choices: list.length,
        freeBits: 0,
        digits: (choice) => list[choice],
        digit: (externals, program) => wgsl(shader, { ...externals, digits: table(program) }).get('digit'),
        decoder: {
          hypotheses,
          additions: hypotheses * length,
          guess: (externals, program) => wgsl(shader, { ...externals, digits: table(program) }).get('guess'),
        },
      },
      given.allWords,
      context,
    );
    return { ...code, unused: { designOffset: given.maxPicrDb === undefined && 'there is no maxPicrDb' } };
  },
});
