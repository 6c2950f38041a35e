import fc from 'fast-check';
import { buildLink } from '../../src/blocks/link.ts';
import { isListSlot, slots } from '../../src/blocks/slots.ts';
import { withValueAt } from '../../src/experiment/edit.ts';
import { prepare } from '../../src/experiment/prepare.ts';
import { describeOptions } from '../../src/options/describe.ts';
import { InputError, unlessRefused } from '../../src/options/errors.ts';
import { range } from '../../src/theory/integers.ts';
import { SMALL_ALIST } from './known-codewords.ts';

// Small links, drawn from the lists of blocks and from each block's own options. A new block joins by being in its list.

const LEFT_OUT = undefined;

/** Values for the options that have no default, or whose default is large, by name or by type and name. Any other is drawn around its default. */
export const VALUES = {
  subcarriers: [16],
  oversampling: [1, 2, 2],
  cyclicPrefix: [0, 2, 2],
  window: [LEFT_OUT, LEFT_OUT, 1],
  taps: [LEFT_OUT, 5],
  pilots: [LEFT_OUT, [-3, 3, 5, 6]],
  frameBits: [LEFT_OUT, LEFT_OUT, 40, 48],
  generators: [LEFT_OUT, ['5', '7'], ['7', '7', '5']],
  puncturing: [LEFT_OUT, '1/2', '3/4'],
  iterations: [2],
  alist: [SMALL_ALIST],
  'wifi-ldpc length': [648],
  'turbo rate': [LEFT_OUT, LEFT_OUT, 0.6],
  windowSteps: [LEFT_OUT, LEFT_OUT, 32],
  listSize: [1, 2],
  state: [LEFT_OUT, 93],
  side: [2, 3],
  length: [4, 8],
  words: [['0001', '0110', '1011', '0000']],
  weights: [range(16).map((k) => 1 + (k % 5))],
  tones: [4],
  candidates: [2, 4],
  subblocks: [2, 4],
  peaks: [2],
  filterPasses: [0, 1],
  frequencyOffset: [0, 0, 0.02],
  phaseNoise: [LEFT_OUT, LEFT_OUT, LEFT_OUT, 0.01],
  subcarrierSpacingHz: [60e3],
  dopplerHz: [0, 3000],
  estimation: [LEFT_OUT, LEFT_OUT, 'ls', 'mmse'],
  pilotInterval: [LEFT_OUT, LEFT_OUT, 2],
  antennas: [LEFT_OUT, LEFT_OUT, 2],
  'slm repetitions': [1],
  'pts repetitions': [1],
  'ss-cari repetitions': [1],
  shaping: [LEFT_OUT, 0.28],
  rollOff: [LEFT_OUT, 0.25],
  dftSize: [LEFT_OUT, LEFT_OUT, 12],
  shift: [LEFT_OUT, LEFT_OUT, 3],
  fdss: [LEFT_OUT, 'hann', { type: 'kaiser', beta: 1 }],
  channelMhz: [5],
  spacingKhz: [30],
  firstBlock: [0, 7],
  blocks: [1],
  mcs: [LEFT_OUT, 3],
  transmitters: [LEFT_OUT, 3],
  points: [[1, [-0.5, 0.9], [-0.5, -0.9], [0, 0.1]]],
  sequences: [
    LEFT_OUT,
    LEFT_OUT,
    range(2).map((u) => range(16).map((k) => [Math.cos(u * k * k), Math.sin(u * k * k)])),
  ],
  'precoding matrix': [
    LEFT_OUT,
    range(16).map((k) => range(12).map((n) => Number(k % 12 === n) + 0.2 * Math.sin(k * n))),
  ],
  'polynomial coefficients': [[1, [-0.2, 0.05]]],
  calibration: [LEFT_OUT],
  'selection wgsl': [
    `fn candidate(u: u32, k: u32) -> vec2f { return point((k + u) % POINTS) * (1.0 - 2.0 * f32(u * k * k / 3u % 2u)); }
     fn undo(u: u32, k: u32) -> vec2f { let i = (k + POINTS - u % POINTS) % POINTS; return point(i) * (1.0 - 2.0 * f32(u * i * i / 3u % 2u)); }`,
  ],
  levelDb: [4],
  passes: [1],
  'filter taps': [5],
  'filter width': [24],
  'peak-cancellation taps': [9],
  'peak-windowing taps': [5],
  'clip-and-filter taps': [5],
  'memory-polynomial taps': [2],
  orders: [2],
  rounds: [1],
  maxInput: [1],
  coefficients: [[1, [0.05, 0.1], [-0.3, 0.1], 0]],
  inputDbm: [[-30, -10, -4, 0]],
  outputDbm: [[-10, 9.8, 14.5, 16]],
  phaseDegrees: [LEFT_OUT, [0, 1, 4, 9]],
  wgsl: ['fn apply(x: vec2f, peak: f32, rms: f32) -> vec2f { return x * inverseSqrt(1.0 + length(x) / rms); }'],
};

function anyValue(type, { name, kind, choices, default: usual }) {
  const values = VALUES[`${type} ${name}`] ?? VALUES[name];
  if (values) return fc.constantFrom(...values);
  if (choices) return fc.constantFrom(LEFT_OUT, ...choices);
  if (kind === 'flag') return fc.boolean();
  return kind === 'number' && usual ? fc.constantFrom(usual, usual / 2, usual * 2) : fc.constant(LEFT_OUT);
}

function anyBlock({ type, options }) {
  const values = Object.fromEntries(describeOptions(options).map((info) => [info.name, anyValue(type, info)]));
  return fc.record({ type: fc.constant(type), ...values }).map((block) => JSON.parse(JSON.stringify(block)));
}

/** The plain block's further weight, where the others make a frame many times as long. */
const SELDOM = { allocation: 12, dmrs: 16 };

function anyOf(slot, kinds) {
  const blocks = kinds.map(anyBlock);
  if (isListSlot(slot))
    return fc.subarray(blocks, { maxLength: slot === 'frontEnd' ? 2 : 3 }).chain((chosen) => fc.tuple(...chosen));
  // The plain block comes more often, so that the others are not all lost among each other's effects.
  return fc.oneof({ arbitrary: blocks[0], weight: SELDOM[slot] ?? Math.ceil(blocks.length / 3) }, ...blocks);
}

/** The link without each option or block that is refused. Nothing if the measure refuses what is left. */
function accepted(link, measure) {
  try {
    prepare({ link, measure });
    return link;
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    const [root, ...keys] = error.problems[0].path.split(/[.[\]]+/).filter(Boolean);
    const smaller = range(root === 'link' ? keys.length : 0)
      .map((dropped) => keys.slice(0, keys.length - dropped))
      .filter((path) => path.join() !== 'waveform' && path.reduce((node, key) => node?.[key], link) !== undefined)
      .map((path) => withValueAt(link, path, undefined));
    return smaller.length > 0 ? accepted(smaller[0], measure) : undefined;
  }
}

/** Most modulations would have these refused. */
const PSK_CODES = ['codebook', 'golay', 'golay-repetition'];

const anyLink = fc
  .record(Object.fromEntries(Object.entries(slots).map(([slot, kinds]) => [slot, anyOf(slot, kinds)])))
  .map((link) => (PSK_CODES.includes(link.code.type) ? { ...link, modulation: { type: 'qpsk' } } : link));

/** A link, and then the same with ever fewer of the blocks that may distort. */
function stripped(link) {
  const linear = { ...link, frontEnd: undefined, predistortion: undefined, amplifier: undefined };
  const fewer = range((link.reduction?.length ?? 0) + 1).map((dropped) => ({
    ...linear,
    reduction: link.reduction?.slice(0, link.reduction.length - dropped),
  }));
  return JSON.parse(JSON.stringify([link, ...fewer]));
}

/** Links that a measure accepts, and for which `wanted` holds of the built link. */
export function linksFor(measure, wanted = () => true) {
  const isWanted = (link) => unlessRefused(() => wanted(buildLink(link)));
  return fc
    .noBias(anyLink)
    .map((link) => accepted(link, measure))
    .map((link) => link && stripped(link).find(isWanted))
    .filter((link) => link !== undefined && accepted(link, measure) === link);
}

/** A user's WGSL has no twin. */
export function hasTwin({ reductions }) {
  return reductions.every(({ userCode }) => !userCode);
}

export function blocksOf(link) {
  return Object.entries(link).flatMap(([slot, blocks]) => [blocks].flat().map(({ type }) => `${slot} ${type}`));
}

/** The code `standard` stands for another, which a preset names. */
export const ALL_BLOCKS = Object.entries(slots)
  .flatMap(([slot, kinds]) => kinds.map(({ type }) => `${slot} ${type}`))
  .filter((block) => block !== 'code standard');

/** Few of some links, which between them have every block that any of them has. */
export function covering(links) {
  const left = new Set(links.flatMap(blocksOf));
  const gain = (link) => blocksOf(link).filter((block) => left.has(block)).length;
  const chosen = [];
  while (left.size > 0) {
    const link = links.reduce((best, other) => (gain(other) > gain(best) ? other : best));
    // These take the longest to compile, and no other block needs them.
    const unmet = (slot) => [link[slot] ?? []].flat().filter(({ type }) => left.has(`${slot} ${type}`));
    const lean = {
      reduction: unmet('reduction'),
      frontEnd: unmet('frontEnd'),
      predistortion: unmet('predistortion')[0],
    };
    chosen.push(JSON.parse(JSON.stringify({ ...link, ...lean })));
    for (const block of blocksOf(chosen.at(-1))) left.delete(block);
  }
  return chosen;
}
