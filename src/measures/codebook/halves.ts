import { d } from 'typegpu';
import halvesShader from '../../../shaders/measures/codebook/halves.wgsl?raw';
import type { Program } from '../../gpu/program.ts';
import { f32, reading, wgsl, writing } from '../../gpu/wgsl.ts';
import { phasor, toDb } from '../../theory/complex.ts';
import { range } from '../../theory/integers.ts';
import { wordCount, wordOf } from '../../theory/words/space.ts';
import type { Job, Part, HostVerifier } from '../measure.ts';
import { hostFlagger, twinFlagForHost } from '../verification.ts';
import { thresholds, type ClassesAt, type Problem } from './problem.ts';
import { PASSED, SEARCHED } from './walk.ts';

// The search of BPSK words by their even and odd digits, for a tight threshold on the PAR; see halves.wgsl.
// A half is a number whose highest bit is its outermost digit. That bit is 0, since a half's sign is dealt with apart.
// The halves of each kind fall into blocks, and a frame pairs a block of even halves with a tile of a block of odd ones.
// Where the length is even, reversing a word swaps its halves, so two different blocks are paired only one way round.

const BLOCK_BITS = 14;
const TILE_BITS = 10;
const [BLOCK, TILE, TILES] = [2 ** BLOCK_BITS, 2 ** TILE_BITS, 2 ** (BLOCK_BITS - TILE_BITS)];
/** The rows of cells in the upper half of the plane. There are twice as many columns, a word's bits. */
const CELL_ROWS = 16;
const MOST_POINTS = 1024;
const LEAST_LENGTH = 2 * (BLOCK_BITS + 1);
/** Under this threshold, which rises with the length, a few words in 10,000 pass. With more, the tree search is as fast. */
const THRESHOLD = { db: 3.25, dbPerDigit: 0.02 };

export function suitsHalves(
  { alphabet, length, band: { frequencies, samplesPerSymbol } }: Problem,
  parLimit: number,
): boolean {
  const adjacent = frequencies.every((frequency, k) => frequency === frequencies[0] + k);
  const sampled = samplesPerSymbol % 2 === 0 && samplesPerSymbol >= 4 * length && samplesPerSymbol <= MOST_POINTS;
  const tight = toDb(parLimit) <= THRESHOLD.db + THRESHOLD.dbPerDigit * (length - LEAST_LENGTH);
  return alphabet === 2 && length >= LEAST_LENGTH && adjacent && sampled && tight;
}

interface Halves {
  readonly evenDigits: number;
  readonly oddDigits: number;
  readonly evenBlocks: number;
  readonly oddBlocks: number;
  readonly reversible: boolean;
}

function halvesOf({ length }: Problem): Halves {
  const [evenDigits, oddDigits] = [Math.ceil(length / 2), Math.floor(length / 2)];
  const [evenBlocks, oddBlocks] = [evenDigits, oddDigits].map((digits) => 2 ** (digits - 1 - BLOCK_BITS));
  return { evenDigits, oddDigits, evenBlocks, oddBlocks, reversible: length % 2 === 0 };
}

function wordOfHalves({ evenDigits, oddDigits }: Halves, even: number, odd: number, sign: number): bigint {
  const digitAt = (k: number): number =>
    (k % 2 === 0 ? even >>> (evenDigits - 1 - k / 2) : (odd >>> (k >> 1)) ^ sign) & 1;
  return wordOf(range(evenDigits + oddDigits).map(digitAt), 2);
}

function standsForReversal({ reversible }: Halves, even: number, odd: number): boolean {
  return reversible && even >>> BLOCK_BITS !== odd >>> BLOCK_BITS;
}

/** An item is a pair of halves, the even one in the high word. Its words have one PAR, and a word and its negative one PICR. */
function classesOf(halves: Halves, usesPicr: boolean): ClassesAt {
  const allDigits = 2n ** BigInt(halves.evenDigits + halves.oddDigits) - 1n;
  return (item) => {
    const [even, odd] = [item >> 32n, item % 2n ** 32n].map(Number);
    const pairs = [[even, odd], ...(standsForReversal(halves, even, odd) ? [[odd, even]] : [])];
    const words = pairs.flatMap(([first, second]) => [0, 1].map((sign) => wordOfHalves(halves, first, second, sign)));
    return (usesPicr ? words.map((word) => [word]) : [words]).map((alike) => ({
      word: alike[0],
      size: 2 * alike.length,
      members: () => alike.flatMap((word) => [word, word ^ allDigits]),
    }));
  };
}

/** A real word's envelope is symmetric, and each time stands for the one half a symbol later too. */
function timesOf({ band }: Problem): number[] {
  const coarseness = (time: number): number => (time === 0 ? band.samplesPerSymbol : time & -time);
  return range(Math.floor(band.samplesPerSymbol / 4) + 1).sort((a, b) => coarseness(b) - coarseness(a));
}

function addKernels(program: Program, problem: Problem, usesPicr: boolean): void {
  const { length, band, picr } = problem;
  const { evenDigits, oddDigits, evenBlocks, oddBlocks, reversible } = halvesOf(problem);
  const times = timesOf(problem);
  const table = program.scratch(d.u32, (times.length * 2 * CELL_ROWS ** 2 * TILE) / 32);
  const externals = {
    LENGTH: length,
    EVEN_DIGITS: evenDigits,
    ODD_DIGITS: oddDigits,
    REVERSIBLE: reversible,
    USES_PICR: usesPicr,
    BLOCK_BITS,
    TILE_BITS,
    EVEN_BLOCK_BITS: Math.log2(evenBlocks),
    ODD_BLOCKS: oddBlocks,
    TILE_VECTORS: TILE / 128,
    TILE_WORDS: TILE / 32,
    TIMES: times.length,
    CELL_ROWS,
    SEARCHED,
    PASSED,
    AMPLITUDE: f32(length ** -0.5),
    // Each step of Horner's rule rounds a value of at most √length some 4 times, and a power under 3 has 4 times its error.
    PAR_SLACK: f32(16 * (evenDigits + 2) * 2 ** -24 * Math.sqrt(length)),
    PICR_SLACK: f32(usesPicr ? (3 * length + 14) * 2 ** -24 * picr.reach() ** 2 : 0),
    turns: program.complexTable(
      times.flatMap((time) => [2, 3 - 2 * evenDigits].map((k) => phasor((k * time) / band.samplesPerSymbol))),
    ),
    leakage: program.complexTable(usesPicr ? picr.projections().flat() : [phasor(0)]),
    thresholds,
    count: program.count,
    flagForHost: hostFlagger(program),
  };
  const tabulate = wgsl(halvesShader, { ...externals, table: writing(table) }).get('tabulate');
  program.each('halves-table', tabulate, 1, (times.length * TILE) / 32);
  program.each('halves', wgsl(halvesShader, { ...externals, table: reading(table, d.vec4u) }).get('search'), 1, BLOCK);
}

/** The power of a half's own signal at each time. */
function twinSpectrum(half: number, digits: number, problem: Problem): Float64Array {
  return Float64Array.from(timesOf(problem), (time) => {
    const step = phasor((2 * time) / problem.band.samplesPerSymbol);
    let [re, im] = [0, 0];
    for (let i = 0; i < digits; i++)
      [re, im] = [re * step.re - im * step.im + 1 - 2 * ((half >>> i) & 1), re * step.im + im * step.re];
    return (re * re + im * im) / problem.length;
  });
}

/** The twin tries the pairs whose powers add up to less than the limit at every time, and flags for the host those that pass. */
function twin(problem: Problem): Job['twin'] {
  const halves = halvesOf(problem);
  const { evenDigits, oddDigits, evenBlocks, oddBlocks } = halves;
  return ({ index, uniforms }, tally) => {
    const [block, distance] = [Math.floor(index / TILES) % evenBlocks, Math.floor(index / TILES / evenBlocks)];
    const [firstEven, firstOdd] = [block * BLOCK, ((block + distance) % oddBlocks) * BLOCK + (index % TILES) * TILE];
    tally[SEARCHED] += (standsForReversal(halves, firstEven, firstOdd) ? 8 : 4) * BLOCK * TILE;

    const limit = 1.000001 * thresholds.get(uniforms).par;
    const odds = range(TILE).map((i) => ({
      powers: twinSpectrum(firstOdd + i, oddDigits, problem),
      word: wordOfHalves(halves, 0, firstOdd + i, 0),
    }));
    for (let even = firstEven; even < firstEven + BLOCK; even++) {
      const [own, evenWord] = [twinSpectrum(even, evenDigits, problem), wordOfHalves(halves, even, 0, 0)];
      odds.forEach(({ powers, word }, i) => {
        for (let time = 0; time < own.length; time++) if (own[time] + powers[time] >= limit) return;
        if (problem.par.of(evenWord | word, limit) < limit)
          twinFlagForHost(tally, (BigInt(even) << 32n) + BigInt(firstOdd + i));
      });
    }
  };
}

export function halvesPart(
  problem: Problem,
  usesPicr: boolean,
  verifier: (classesAt: ClassesAt) => HostVerifier,
): Part {
  const halves = halvesOf(problem);
  const { evenBlocks, oddBlocks, reversible } = halves;
  const frames = TILES * (reversible ? (evenBlocks * (evenBlocks + 1)) / 2 : evenBlocks * oddBlocks);
  const job: Job = {
    counters: PASSED + 1,
    costPerFrame: (BLOCK * TILE * timesOf(problem).length) / 8,
    samplesPerFrame: wordCount(problem) / frames,
    verifier: verifier(classesOf(halves, usesPicr)),
    gpu: (program) => addKernels(program, problem, usesPicr),
    twin: twin(problem),
  };
  return { job, frames };
}
