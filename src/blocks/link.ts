import { z } from 'zod';
import {
  buildComponent,
  ignoredUnder,
  longForm,
  type Built,
  type BuiltComponent,
  type Component,
  type Ignored,
  type Settings,
} from '../options/component.ts';
import { refuse, within } from '../options/errors.ts';
import { parseFields } from '../options/fields.ts';
import { quote } from '../options/phrases.ts';
import { multiply, ZERO, type Signal } from '../theory/complex.ts';
import { amplifiers } from './amplifier/index.ts';
import { predistortions } from './amplifier/predistortion.ts';
import { channels } from './channel/index.ts';
import { codes } from './coding/index.ts';
import { interleavers } from './coding/interleavers.ts';
import { scramblers } from './coding/scramblers.ts';
import { buildFrontEnd } from './front-end/index.ts';
import { STANDARDS, type Standard } from './limits.ts';
import { withFittingDefaults } from './link-defaults.ts';
import { mimos } from './mimo/index.ts';
import { modulations } from './modulation/index.ts';
import { arrayOptionsOf, receivers } from './receiver/index.ts';
import { buildReductions, methodsName } from './reduction/index.ts';
import { slots, type LinkSettings, type ListSlot, type Slot, type WrittenLink } from './slots.ts';
import { fairBits } from './source/bits.ts';
import { occupiedBandOf, sampleRateOf, sources, type RecordedSource } from './source/index.ts';
import type { Sampling } from './stream/stream-step.ts';
import { joinBlocks, type JoinedLink } from './taps.ts';
import { streamMemory, type Blocks } from './transmit-chain.ts';
import { waveforms } from './waveform/index.ts';
import type { WaveformContext } from './waveform/waveform.ts';
import { weightings, withShaping } from './weighting/index.ts';
import { allocations } from './allocation/index.ts';
import { dmrsKinds } from './dmrs.ts';
import { allocationContextOf, withImpliedBlocks } from './implied.ts';
import { patternOf } from './receiver/training.ts';
import { subcarrierPlanOf } from './subcarrier-plan.ts';
import { outputWeights } from './waveform/extension.ts';

export interface Link extends Blocks, JoinedLink {
  readonly settings: LinkSettings;
  /** A recording in place of the transmitter up to the waveform. */
  readonly recorded?: RecordedSource;
  /** The waveform's own, or its preset's. */
  readonly subcarrierSpacingHz?: number;
  readonly sampling: Sampling;
  /** The limits of its preset, or of its allocation. */
  readonly standard?: Standard;
  /** The code, the modulation and the waveform, for a curve that has no label. */
  readonly name: string;
  /** The names of its source, scrambler, weighting, reduction methods, front end, predistortion and amplifier, for a label. */
  readonly additions: readonly string[];
  /** The options of its blocks that have no effect. */
  readonly ignored: readonly Ignored[];
  /** The same link with some of its blocks replaced. */
  changed(blocks: WrittenLink): Link;
}

const linkFields = Object.fromEntries(['source', ...Object.keys(slots)].map((slot) => [slot, z.unknown().optional()]));

/** What a link takes from the experiment round it. */
export interface LinkContext extends Pick<WaveformContext, 'transformed'> {
  /** The spacing and the standard are the preset's. */
  readonly subcarrierSpacingHz?: number;
  readonly standard?: Standard;
  /** As in `Blocks`. */
  readonly noiseOnSamples?: boolean;
  /** Adds what is known of a recording's file. */
  readonly withFacts?: (source: RecordedSource) => RecordedSource;
}

/** Without both rates in Hz, a recording is taken to have the sample rate of the link's waveform. */
function samplingOf(samplesPerSymbol: number, spacingHz?: number, recorded?: RecordedSource): Sampling {
  if (!recorded) return { spacings: samplesPerSymbol, hz: spacingHz && spacingHz * samplesPerSymbol };
  const [rateHz, { oversampling }] = [sampleRateOf(recorded), recorded.options];
  return {
    spacings: oversampling * (rateHz && spacingHz ? rateHz / spacingHz : samplesPerSymbol),
    hz: rateHz && rateHz * oversampling,
    recording: { oversampling, read: recorded.facts !== undefined, band: occupiedBandOf(recorded) },
  };
}

function namesOf(
  settings: LinkSettings,
  code: string | undefined,
  subcarriers?: number,
): Pick<Link, 'name' | 'additions'> {
  const {
    source,
    scrambler,
    modulation,
    waveform,
    weighting,
    reduction,
    frontEnd = [],
    predistortion,
    amplifier,
  } = settings;
  const name = [
    code,
    modulation.type.toUpperCase().replace('PI/', 'π/'),
    !['ofdm', 'none'].includes(waveform.type) && waveform.type.toUpperCase(),
    subcarriers && `N = ${subcarriers}`,
  ];
  // A recording passes none of the blocks before the waveform.
  const simulated = source?.type !== 'recording';
  const additions = [
    source?.type === 'biased' && `${Number((100 * source.ones).toPrecision(6))}% ones`,
    simulated && scrambler !== undefined && `${scrambler.type} scrambler`,
    simulated && weighting.type !== 'none' && `${weighting.type} weights`,
    reduction.length + frontEnd.length > 0 && methodsName([...reduction, ...frontEnd]),
    predistortion !== undefined && 'predistortion',
    amplifier.type !== 'none' && `${amplifier.type} amplifier`,
  ];
  return {
    name: source?.file?.replace(/.*[/\\]/, '') ?? name.filter(Boolean).join(', '),
    additions: additions.filter((addition) => addition !== false),
  };
}

/** The factor on the point of each subcarrier in use, from the mapper to the reduction methods. */
function pointGainsOf({ layout, weighting, power, waveform }: Link): number[] {
  const gain = Math.sqrt(layout.dataPower / (power().mapped * power().weightingGain));
  const gains = new Array<number>(waveform.grid?.subcarriers ?? 0).fill(0);
  layout.positions.forEach((position, k) => (gains[position] = gain * (weighting.weights?.[k] ?? 1)));
  return gains;
}

/** The gains, each with the turns that the modulation and a complex weight give its point. */
function pointFactorsOf(link: Link): Signal {
  const gains = pointGainsOf(link);
  const factors = gains.map(() => ZERO);
  link.layout.positions.forEach((position, k) => {
    const turns = [link.modulation.turnAt?.(k), link.weighting.phases?.[k]].filter((turn) => turn !== undefined);
    factors[position] = turns.reduce(multiply, { re: gains[position], im: 0 });
  });
  return factors;
}

/** Builds the blocks, each in the context of those that it depends on. */
function assemble(written: Readonly<Record<string, unknown>>, context: LinkContext): Link {
  const ignored: Ignored[] = [];
  const settings: Record<string, unknown> = Object.fromEntries(Object.keys(slots).map((slot) => [slot, undefined]));
  const build = <Context, Product extends Built>(
    slot: Slot,
    kinds: readonly Component<Context, Product>[],
    needs: Context,
  ): Product => {
    const built = within(slot, () => buildComponent(kinds, written[slot], needs));
    settings[slot] = built.settings;
    ignored.push(...ignoredUnder(slot, built.ignored));
    return built.product;
  };
  const buildList = <Product>(slot: ListSlot, make: (list: unknown) => BuiltComponent<Product>[]): Product[] => {
    const built = within(slot, () => make(written[slot]));
    settings[slot] = built.map((block) => block.settings);
    ignored.push(...built.flatMap((block, i) => ignoredUnder(slot, ignoredUnder(i, block.ignored))));
    return built.map(({ product }) => product);
  };

  const source = within('source', () => buildComponent(sources, written.source, undefined));
  const recorded = source.product.recorded && (context.withFacts?.(source.product.recorded) ?? source.product.recorded);
  if (source.settings.type !== 'random') settings.source = source.settings;

  const modulation = build('modulation', modulations, undefined);
  const { constellation } = modulation;
  const { allocation } = build('allocation', allocations, allocationContextOf(written.waveform));
  const waveform = build('waveform', waveforms, { transformed: context.transformed, allocation, modulation });
  const { grid } = waveform;
  const antennas = build('mimo', mimos, {
    ...within('receiver', () => arrayOptionsOf(written.receiver)),
    receiversWritten: longForm(written.mimo).receivers !== undefined,
    waveform,
  });
  const { dmrs } = build('dmrs', dmrsKinds, { waveform, antennas });
  const receiver = build('receiver', receivers, { waveform, dmrs, antennas });
  const points = {
    pointGains: () => pointGainsOf(link),
    pointFactors: () => pointFactorsOf(link),
    dataSubcarriers: () => layout.positions,
  };
  const methods = buildList('reduction', (list) =>
    buildReductions(list, { waveform, antennas, constellation, ...points }),
  );
  const { layout, shaping, precoder, outputs } = subcarrierPlanOf(waveform, methods, antennas);
  methods.forEach((method, i) => within(`reduction[${i}]`, () => method.check?.(layout)));
  const symbol = { symbolBits: layout.dataPoints * constellation.bitsPerPoint, grid, modulation, dmrs };
  const scrambler = build('scrambler', scramblers, build('code', codes, symbol));
  const { code } = scrambler;
  if ((settings.scrambler as Settings).type === 'none') delete settings.scrambler;
  const interleaver = build('interleaver', interleavers, { ...code, ...symbol });
  if (code.codec(false).makes === 'symbols' && (settings.interleaver as Settings).type !== 'none')
    refuse('interleaver', `${quote(written.interleaver)} would break up the words of ${quote(code.name)}. Use "none".`);
  const weighting = withShaping(build('weighting', weightings, grid && outputs), shaping && outputWeights(shaping));
  const { subcarrierSpacingHz = context.subcarrierSpacingHz } = (settings as LinkSettings).waveform;
  const sampling = samplingOf(grid?.samplesPerSymbol ?? 1, subcarrierSpacingHz, recorded);
  const frontEnd = buildList('frontEnd', (list) => buildFrontEnd(list, waveform, sampling));
  const { amplifier } = build('amplifier', amplifiers, { waveform, antennas });
  const { predistorter } = build('predistortion', predistortions, amplifier);
  const onStream = { frontEnd, predistorter, amplifier };
  const channel = build('channel', channels, {
    waveform,
    subcarrierSpacingHz,
    antennas,
    transmitterMemory: streamMemory(onStream),
    blocksPerDraw: patternOf({ dmrs, receiver })?.period ?? 1,
  });
  if (frontEnd.length === 0) delete settings.frontEnd;
  if (!predistorter) delete settings.predistortion;
  if (!allocation) delete settings.allocation;
  if (!dmrs) delete settings.dmrs;
  if (Object.keys(settings.receiver as Settings).length <= 2 && !receiver.estimation) delete settings.receiver;

  const onSymbols = { code, interleaver, modulation, precoder, shaping, weighting, layout, reductions: methods };
  const blocks = {
    source: source.product.bits ?? fairBits,
    scrambler,
    ...onSymbols,
    ...onStream,
    allocation,
    waveform,
    dmrs,
    antennas,
    channel,
    receiver,
    noiseOnSamples: context.noiseOnSamples,
  };
  const link: Link = {
    ...blocks,
    ...joinBlocks(blocks),
    ...namesOf(settings as LinkSettings, code.name, grid?.subcarriers),
    settings: settings as LinkSettings,
    recorded,
    subcarrierSpacingHz,
    sampling,
    standard: context.standard ?? (allocation && STANDARDS.nrHandset),
    ignored,
    changed: (changes) => buildLink({ ...settings, ...changes }, context),
  };
  return link;
}

/** Throws an InputError for a link that cannot work. */
export function buildLink(input: unknown, context: LinkContext = { transformed: true }): Link {
  return withFittingDefaults(withImpliedBlocks(parseFields(linkFields, input)), (written) =>
    assemble(written, context),
  );
}
