import { bareName } from './phrases.ts';

/** What else the field calls a block or a choice. Case and punctuation never matter. */
export const SYNONYMS: ReadonlyMap<string, readonly string[]> = new Map([
  ['bpsk', ['2psk']],
  ['qpsk', ['4qam', '4psk']],
  ['offset-qpsk', ['oqpsk']],
  ['walsh-hadamard', ['wht', 'hadamard', 'walsh']],
  ['hartley', ['dht']],
  ['zadoff-chu', ['zc', 'zct']],
  ['ofdm', ['cp-ofdm']],
  ['sc-fdma', ['dft-s-ofdm', 'dft-spread-ofdm', 'sc-fdm']],
  ['convolutional', ['conv']],
  ['nr-polar', ['polar']],
  ['alamouti', ['stbc']],
  ['clip', ['clipping', 'icf', 'clipping-and-filtering']],
  ['slm', ['selected-mapping', 'selective-mapping']],
  ['pts', ['partial-transmit-sequence', 'partial-transmit-sequences']],
  ['tone-reservation', ['tr']],
  ['ace', ['active-constellation-extension']],
  ['pi/2-bpsk', ['π/2-bpsk']],
  ['memory-polynomial', ['mp', 'gmp']],
  ['mu-law', ['u-law', 'μ-law']],
  ['soft-limiter', ['limiter']],
  ['rapp', ['sspa']],
  ['saleh', ['twta', 'twt']],
  ['rician', ['ricean', 'rice']],
  ['ls', ['least-squares']],
  ['mmse', ['lmmse']],
  ['gray', ['grey']],
  ['802.11a', ['802.11g']],
]);

/** Whether a word is a name, or one of its synonyms. */
export function isNameOf(word: string, name: string): boolean {
  return [name, ...(SYNONYMS.get(name) ?? [])].some((known) => bareName(known) === bareName(word));
}

/** Whether two words name the same thing. */
export function areSynonyms(a: string, b: string): boolean {
  return isNameOf(a, b) || [...SYNONYMS.keys()].some((name) => isNameOf(a, name) && isNameOf(b, name));
}
