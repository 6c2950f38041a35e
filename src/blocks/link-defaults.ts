// Some options of an early block have a right default only in view of a later one: the prefix must hold the channel's
// echoes, say. A link is built with the plain defaults first, and rebuilt for each default that a rule changes.

import { longForm } from '../options/component.ts';
import { refuse, within } from '../options/errors.ts';
import { checkCombinations } from './combinations.ts';
import { checkEstimation, combFallsShort } from './receiver/training.ts';
import type { Sampling } from './stream/stream-step.ts';
import type { Blocks } from './transmit-chain.ts';
import { MAX_OVERSAMPLING } from './waveform/grid.ts';

/** Sample rates that differ by less than this share count as the same. */
const RATE_TOLERANCE = 0.01;
/** The share of the sample rate within which a fractional delay is exact. */
const MOST_FILLED = 0.9;

type WrittenBlocks = Readonly<Record<string, unknown>>;
type Built = Blocks & { readonly sampling: Sampling };

interface Rule {
  readonly slot: 'waveform' | 'receiver';
  readonly option: string;
  /** The value for a link that does not give the option, or nothing to keep the plain default. */
  valueFor(link: Built): number | string | undefined;
}

/** The oversampling at which a link has the sample rate of its amplifier's taps. Nothing if it has that rate, or states none. */
function oversamplingForTaps({ amplifier, sampling, waveform }: Built): number | undefined {
  const ratio = (amplifier?.sampleRateHz ?? NaN) / (sampling.hz ?? NaN);
  const now = sampling.recording?.oversampling ?? waveform.grid?.oversampling ?? 1;
  return Math.abs(ratio - 1) >= RATE_TOLERANCE ? ratio * now : undefined;
}

function asWholeOversampling(factor: number | undefined): number | undefined {
  const whole = Math.round(factor ?? 0);
  return whole <= MAX_OVERSAMPLING && Math.abs(whole / (factor ?? 1) - 1) < RATE_TOLERANCE ? whole : undefined;
}

function prefixForEchoes({ channel: { lastEcho = 0 }, waveform: { grid } }: Built): number | undefined {
  if (!grid || lastEcho === 0) return undefined;
  const prefix = Math.ceil(lastEcho / grid.oversampling);
  if (prefix > grid.fftSize)
    refuse(
      'waveform.cyclicPrefix',
      `the last echo comes after ${prefix} samples, and no prefix is longer than the symbol's ${grid.fftSize}. Give the prefix that you want, or use more subcarriers.`,
    );
  return prefix;
}

const RULES: readonly Rule[] = [
  {
    slot: 'waveform',
    option: 'oversampling',
    valueFor: (link) => (link.sampling.recording ? undefined : asWholeOversampling(oversamplingForTaps(link))),
  },
  { slot: 'waveform', option: 'cyclicPrefix', valueFor: prefixForEchoes },
  { slot: 'receiver', option: 'training', valueFor: (link) => (combFallsShort(link) ? 'symbol' : undefined) },
];

function checkSampleRate(link: Built): void {
  const factor = oversamplingForTaps(link);
  if (factor === undefined) return;
  const [fitted, own] = [link.amplifier?.sampleRateHz, link.sampling.hz].map((hz) => Number(hz) / 1e6);
  const whole = asWholeOversampling(factor);
  refuse(
    'amplifier.sampleRateHz',
    `the taps were fitted at ${fitted} MS/s, and this link has ${own} MS/s, which would stretch their frequency response. ${whole ? `Set the ${link.sampling.recording ? 'recording' : 'waveform'}'s oversampling to ${whole}` : "Fit the model at the link's rate"}, or remove sampleRateHz to scale the amplifier with the signal.`,
  );
}

/** On the stream, a delay that is no whole sample fails near the Nyquist frequency. */
function checkEchoSampling({ channel: { convolution, profile = [] }, waveform: { grid } }: Built): void {
  const fractional = convolution?.from === 'stream' && profile.some(({ delay }) => !Number.isInteger(delay));
  if (grid && fractional && grid.width > MOST_FILLED * grid.samplesPerSymbol)
    refuse(
      'waveform.oversampling',
      `${grid.oversampling} is too coarse for echoes between the samples that reach the next symbol. Use 2 or more.`,
    );
}

/** Builds a link with the defaults that its blocks need of each other. Refuses blocks that still do not fit together. */
export function withFittingDefaults<Link extends Built>(
  given: WrittenBlocks,
  build: (written: WrittenBlocks) => Link,
): Link {
  let [written, link] = [given, build(given)];
  for (const rule of RULES) {
    const block = longForm(written[rule.slot]);
    const value = block[rule.option] === undefined ? rule.valueFor(link) : undefined;
    if (value === undefined) continue;
    written = { ...written, [rule.slot]: { ...block, [rule.option]: value } };
    link = build(written);
  }
  checkSampleRate(link);
  checkCombinations(link);
  checkEchoSampling(link);
  within('receiver', () => checkEstimation(link));
  return link;
}
