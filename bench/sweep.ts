import { isListSlot, slots } from '../src/blocks/slots.ts';
import { prepare, type PreparedCurve } from '../src/experiment/prepare.ts';
import { Pace } from '../src/gpu/pace.ts';
import { measures } from '../src/measures/index.ts';
import type { Tally } from '../src/measures/measure.ts';
import { InputError } from '../src/options/errors.ts';
import { batches } from '../src/run/batches.ts';
import { selectBackend } from '../src/run/select.ts';
import { forgetKernels } from './contest.ts';
import { range } from '../src/theory/integers.ts';
import { POLYNOMIAL } from './front-end.ts';

// usage: npm run bench:sweep [-- PATTERN [SIZE…]]. Times every block and measure in their lists, at several sizes.

/** By default a small size, an awkward one, and a large one. */
const SIZES = process.argv.length > 3 ? process.argv.slice(3).map(Number) : [64, 300, 2048];
const SECONDS = 0.4;
/** A row is an outlier past these: its set-up, its time over the plain link's, and that over its own least at any size. */
const MOST = { setupSeconds: (subcarriers: number): number => (subcarriers > 1024 ? 5 : 3), ratio: 30, cliff: 3 };
/** These show what they cost only with a receiver. */
const RECEIVED = ['code', 'interleaver', 'dmrs', 'mimo', 'channel'];

type Link = Record<string, unknown>;

const HAMMING_ALIST = '7 3  3 4  1 1 2 1 2 2 3  4 4 4  1 2 1 2 3 1 3 2 3 1 2 3  1 3 5 7  2 3 6 7  4 5 6 7';

function turn(turns: number): number[] {
  return [Math.cos(2 * Math.PI * turns), Math.sin(2 * Math.PI * turns)];
}

/** The options that a block or a measure cannot do without. */
const NEEDED: Readonly<Record<string, (subcarriers: number) => object>> = {
  'code codebook': () => ({ words: ['0001', '0110', '1011', '0000'] }),
  'code ldpc': () => ({ alist: HAMMING_ALIST }),
  'code golay': () => ({ length: 4 }),
  'code golay-repetition': () => ({ length: 8 }),
  'weighting custom': (subcarriers) => ({ weights: range(subcarriers).map((k) => 1 + (k % 5)) }),
  'amplifier table': () => ({
    inputDbm: [-30, -10, -4, 0],
    outputDbm: [-10, 9.8, 14.5, 16],
    phaseDegrees: [0, 1, 4, 9],
  }),
  'amplifier memory-polynomial': () => POLYNOMIAL,
  'amplifier polynomial': () => ({ coefficients: [1, [-0.2, 0.05]] }),
  'modulation custom': () => ({ points: range(16).map((i) => turn(i / 16).map((part) => part * (1 + (i % 2)))) }),
  'allocation nr': (subcarriers) => ({
    channelMhz: subcarriers > 1024 ? 70 : subcarriers > 100 ? 10 : 5,
    ...(subcarriers < 100 && { spacingKhz: 30, blocks: 5 }),
  }),
  'reduction selection': () => ({
    wgsl: `fn candidate(u: u32, k: u32) -> vec2f { return point(k) * (1.0 - 2.0 * f32(u * k * k / 3u % 2u)); }
      fn undo(u: u32, k: u32) -> vec2f { return candidate(u, k); }`,
  }),
  'reduction custom': () => ({
    wgsl: 'fn apply(x: vec2f, peak: f32, rms: f32) -> vec2f { return x / (rms + length(x)); }',
  }),
};
/** Options that make a block do other work than it does by default. Each is timed with a receiver. */
const VARIANTS: Readonly<Record<string, Link>> = {
  'channel tdl, Doppler': { channel: { type: 'tdl', dopplerHz: 400 } },
  'channel tdl, past the prefix': { channel: { type: 'tdl', profile: 'etu' } },
  'channel phase noise': { channel: { phaseNoise: 0.01 } },
  'receiver antennas': { channel: 'rayleigh', receiver: { antennas: 2 } },
  'receiver ls': { channel: 'tdl', receiver: { estimation: 'ls' } },
  'receiver mmse': { channel: 'tdl', receiver: { estimation: 'mmse' } },
  'side information sent': { reduction: { type: 'slm', sideInformation: 'sent' } },
  'side information blind': { reduction: { type: 'slm', sideInformation: 'blind' } },
};
const ARRAY = { type: 'spatial', transmitters: 64, layers: 8 };
/** The same for the transmitter. Each is timed with a receiver and without. */
const SENT_VARIANTS: Readonly<Record<string, (subcarriers: number) => Link>> = {
  ...Object.fromEntries(
    ['dct', 'hartley', 'zadoff-chu'].map((transform) => [
      `precoding ${transform}`,
      () => ({ reduction: { type: 'precoding', transform } }),
    ]),
  ),
  'precoding matrix': (size) => ({
    reduction: { type: 'precoding', matrix: range(size).map((k) => range(size).map((n) => turn((k * n) / size))) },
  }),
  'slm sequences': (size) => ({
    reduction: { type: 'slm', sequences: range(8).map((u) => range(size).map((k) => turn((u * k * k) / 17))) },
  }),
  'complex weights': (size) => ({ weighting: { type: 'custom', weights: range(size).map((k) => turn(k / 17)) } }),
  'extension and shaping': (size) => ({
    waveform: { ...waveformOf(size), type: 'sc-fdma', dftSize: 0.75 * size, fdss: 'hann' },
  }),
  'spatial 8 layers, 64 receivers': () => ({
    mimo: { type: 'spatial', layers: 8 },
    receiver: { antennas: 64 },
    channel: 'tdl',
  }),
  'spatial zf, 64 antennas, flat': () => ({ mimo: { ...ARRAY, precoder: 'zf' } }),
  'spatial zf, 64 antennas, tdl': () => ({ mimo: { ...ARRAY, precoder: 'zf' }, channel: 'tdl' }),
  'spatial mrt, 64 antennas, tdl, slm': () => ({
    mimo: { ...ARRAY, precoder: 'mrt' },
    channel: 'tdl',
    reduction: 'slm',
  }),
};
/** What is added to a link, in turn, until it is accepted. */
const ADDITIONS: readonly Link[] = [{}, { mimo: 'alamouti' }, { amplifier: 'rapp' }, { modulation: '16qam' }];

interface Row {
  readonly name: string;
  /** The measure of the plain link that it is compared with. */
  readonly baseline: string;
  readonly experiment: (subcarriers: number) => { link: Link; measure: unknown };
}

interface Timing {
  readonly setupSeconds: number;
  readonly secondsPerSample: number;
}

function waveformOf(subcarriers: number): object {
  return { subcarriers, cyclicPrefix: 0.125, subcarrierSpacingHz: 30e3 };
}

function blockRow(slot: string, type: string, baseline = RECEIVED.includes(slot) ? 'ber' : 'ccdf'): Row {
  const name = `${slot} ${type}`;
  const experiment: Row['experiment'] = (subcarriers) => {
    const block = {
      type,
      ...(slot === 'waveform' && waveformOf(subcarriers)),
      ...(name in NEEDED && NEEDED[name](subcarriers)),
    };
    return {
      link: {
        waveform: slot === 'allocation' ? 'ofdm' : waveformOf(subcarriers),
        [slot]: isListSlot(slot) ? [block] : block,
      },
      measure: baseline,
    };
  };
  return { name, baseline, experiment };
}

function measureRow(type: string): Row {
  const experiment: Row['experiment'] = (subcarriers) => ({
    link: { waveform: waveformOf(subcarriers) },
    measure: type,
  });
  return { name: `measure ${type}`, baseline: type === 'ber' ? 'ber' : 'ccdf', experiment };
}

function curveOf({ experiment }: Row, subcarriers: number): PreparedCurve | undefined {
  const { link, measure } = experiment(subcarriers);
  for (const addition of ADDITIONS) {
    try {
      return prepare({ link: { ...addition, ...link }, measure }).curves[0];
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
    }
  }
  return undefined;
}

/** Sets all of a curve's jobs up on a new device, and times the last that counts samples, for each sample that an antenna sends. */
async function timeOf({ link, measurement: { parts } }: PreparedCurve): Promise<Timing> {
  const backend = await selectBackend({ backend: 'webgpu' });
  const start = performance.now();
  const jobs = [...new Set(parts.map(({ job }) => job))];
  const runners = await Promise.all(jobs.map((job) => backend.load(job, { parts, plan: {} })));
  const setupSeconds = (performance.now() - start) / 1000;

  const earlier: Tally[] = [];
  for (const part of parts.filter(({ preliminary }) => preliminary)) {
    const tallies: Tally[] = [];
    for await (const tally of batches(runners[jobs.indexOf(part.job)], part, 1, new Pace(part.job.costPerFrame), {
      earlier,
    }))
      tallies.push(tally);
    earlier.push(tallies[tallies.length - 1]);
  }
  const last = {
    ...(parts.findLast(({ job }) => job.samplesPerFrame > 0) ?? parts[0]),
    frames: Infinity,
    stop: undefined,
  };
  const pace = new Pace(last.job.costPerFrame);
  for await (const { frames } of batches(runners[jobs.indexOf(last.job)], last, 1, pace, { earlier }))
    if (frames > 0 && pace.seconds >= SECONDS) break;
  for (const runner of runners) runner.dispose();

  await forgetKernels();
  const symbols = Math.max(last.job.samplesPerFrame, link.symbolsPerFrame * link.antennas.transmitters);
  return { setupSeconds, secondsPerSample: 1 / (pace.rate * symbols * (link.waveform.grid?.samplesPerSymbol ?? 1)) };
}

const timings = new Map<string, (Timing | undefined)[]>();

async function timingsOf(row: Row): Promise<(Timing | undefined)[]> {
  const known = timings.get(row.name) ?? [];
  for (const subcarriers of SIZES.slice(known.length)) {
    const curve = curveOf(row, subcarriers);
    known.push(curve && (await timeOf(curve)));
  }
  timings.set(row.name, known);
  return known;
}

async function print(row: Row): Promise<void> {
  const [plain, own] = [await timingsOf(measureRow(row.baseline)), await timingsOf(row)];
  const ratios = own.map((timing, i) => (timing?.secondsPerSample ?? Infinity) / (plain[i]?.secondsPerSample ?? 1));
  const flagged = (text: string, outlier: boolean): string => (outlier ? `**${text}**` : text);
  const cells = own.map((timing, i) => {
    if (!timing) return 'refused';
    const slow = ratios[i] > Math.min(MOST.ratio, MOST.cliff * Math.max(1, Math.min(...ratios)));
    const late = timing.setupSeconds > MOST.setupSeconds(SIZES[i]);
    return `${flagged(`${ratios[i].toFixed(1)}×`, slow)}, ${flagged(`${timing.setupSeconds.toFixed(1)} s`, late)}`;
  });
  console.log(`| ${row.name} | ${row.baseline} | ${cells.join(' | ')} |`);
}

// Set-up is timed as a first run has it.
process.env.MESA_SHADER_CACHE_DISABLE = 'true';
const pattern = new RegExp(process.argv[2] ?? '', 'i');
const rows = [
  // A recording has no number of subcarriers. The main benchmark has its rows.
  ...measures.filter(({ type }) => type !== 'analyze').map(({ type }) => measureRow(type)),
  // The first of each list is the plain link's, and the code `standard` stands for another.
  ...Object.entries(slots).flatMap(([slot, kinds]) =>
    kinds.slice(isListSlot(slot) ? 0 : 1).flatMap(({ type }) => (type === 'standard' ? [] : blockRow(slot, type))),
  ),
  ...['ccdf', 'picr'].map((type): Row => ({
    name: `${type} by splitting`,
    baseline: type,
    experiment: (subcarriers) => ({
      link: { waveform: waveformOf(subcarriers) },
      measure: { type, method: 'splitting' },
    }),
  })),
  ...Object.entries(VARIANTS).map(([name, link]): Row => ({
    name,
    baseline: 'ber',
    experiment: (subcarriers) => ({ link: { waveform: waveformOf(subcarriers), ...link }, measure: 'ber' }),
  })),
  ...Object.entries(SENT_VARIANTS).flatMap(([name, linkOf]) =>
    ['ccdf', 'ber'].map((measure): Row => ({
      name: `${name}, ${measure}`,
      baseline: measure,
      experiment: (subcarriers) => ({ link: { waveform: waveformOf(subcarriers), ...linkOf(subcarriers) }, measure }),
    })),
  ),
];
console.log(
  `| Time a sample over the plain link's, and set-up | Against | ${SIZES.map((size) => `N = ${size}`).join(' | ')} |`,
);
console.log(`| --- | --- |${' --: |'.repeat(SIZES.length)}`);
for (const row of rows.filter(({ name }) => pattern.test(name))) await print(row);
