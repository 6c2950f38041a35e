import { add, conjugate, multiply, scale, ZERO, type Complex, type Signal } from './complex.ts';
import { range } from './integers.ts';

/**
 * A Markov chain whose state is the content of a register: at each step its lowest bits are dropped, and fresh random
 * ones enter above. All states are then equally likely. Without memory it is a block code, and Π is uniform (eq. 16).
 */
export interface RegisterChain {
  /** How many bits stay from one step to the next. */
  readonly memory: number;
  /** The word that each state sends: the matrix C of eq. 14. */
  readonly words: readonly Signal[];
}

/** Π·C: for each state, the mean of the rows of the states that may follow it. */
function advance(rows: readonly Signal[], memory: number): Signal[] {
  const fresh = rows.length / 2 ** memory;
  const means = range(2 ** memory).map((kept) =>
    rows[0].map((_, i) =>
      scale(
        range(fresh).reduce((total, bits) => add(total, rows[(bits << memory) | kept][i]), ZERO),
        1 / fresh,
      ),
    ),
  );
  return rows.map((_, state) => means[Math.floor(state / fresh)]);
}

/**
 * ρ[j] = Σ_k Σ_i c^H(i)·D·Π^k·c(i + j − ηk) for j = 0..lags, where η is the length of a word
 * (Sandoval, Poitau and Gagnon 2019, eq. 13 and 15). So ρ[0] is η times the mean power.
 */
export function markovAutocorrelation({ memory, words }: RegisterChain, lags: number): Complex[] {
  const wordLength = words[0].length;
  const ahead = [words];
  // Once the register has been emptied, a further step changes nothing.
  while (ahead.length < Math.min(memory + 2, lags / wordLength + 2))
    ahead.push(advance(ahead[ahead.length - 1], memory));

  return range(lags + 1).map((lag) => {
    let total = ZERO;
    for (let i = 0; i < wordLength; i++) {
      const later = ahead[Math.min(Math.floor((i + lag) / wordLength), ahead.length - 1)];
      words.forEach(
        (word, state) => (total = add(total, multiply(conjugate(word[i]), later[state][(i + lag) % wordLength]))),
      );
    }
    return scale(total, 1 / words.length);
  });
}
