import { z } from 'zod';
import { buildLink, type Link, type LinkContext } from '../blocks/link.ts';
import { measures, type MeasureType, type Outcomes } from '../measures/index.ts';
import type { Measurement } from '../measures/measure.ts';
import { withSetUp } from '../measures/set-up.ts';
import { buildComponent, ignoredUnder, kindNamed, longForm, type Settings } from '../options/component.ts';
import { joinPath, refuse, refuseUnused, rewording, unlessRefused, within } from '../options/errors.ts';
import { areEqual, integer, isRecord, list, notAnObject, parseFields, spelledLike, text } from '../options/fields.ts';
import { expandRanges, fromNumeral, splitList } from '../options/numerals.ts';
import { listed, quote } from '../options/phrases.ts';
import { FORMAT_VERSION, versionOf, type Curve, type FilledExperiment } from './format.ts';
import { allowsUnusedOptions, drawsNoiseOnSamples } from './migrations/experiments.ts';
import { presetNamed, presets, withoutPreset, type Preset, type PresetName } from './presets.ts';
import { knownRecording, withRecording, type OpenRecordings } from './recordings.ts';
import { bypassedBlocks, unusedOptions, type OptionUse } from './unused.ts';
import { expandVariants, MAX_CURVES, type Sweep, type Variant, type WrittenCurve } from './variants.ts';
import { withCalibration } from '../measures/mpr/calibration.ts';

export interface PreparedCurve {
  readonly label: string;
  readonly swept: Variant['swept'];
  /** The curve's link as it was written. */
  readonly variant: Variant;
  readonly preset?: PresetName;
  readonly link: Link;
  readonly measurement: Measurement<Outcomes[MeasureType]>;
}

/** An experiment that has passed every check. */
export interface Prepared {
  readonly experiment: FilledExperiment;
  readonly curves: readonly PreparedCurve[];
  /** Adds to the curves so far whatever the measure finds between them. */
  readonly relate: (curves: readonly Curve[]) => Curve[];
}

const object = z.custom<Record<string, unknown>>(isRecord, { error: notAnObject });

/** A list, or one value, or a text in brackets such as `[64 128]`. */
function sweptValues(values: unknown): unknown[] {
  const bracketed = typeof values === 'string' && values.startsWith('[');
  return expandRanges(bracketed ? splitList(values).map(fromNumeral) : [values].flat());
}

function sweepField(leastValues: number): z.ZodOptional<z.ZodType<Sweep>> {
  const values = z.preprocess(sweptValues, list(z.unknown(), leastValues, MAX_CURVES));
  return z.record(z.string(), values, { error: notAnObject }).optional();
}

const experimentFields = {
  $schema: text().optional(),
  version: z.unknown().optional(),
  title: text().default(''),
  seed: integer(0, Number.MAX_SAFE_INTEGER).default(1),
  link: object.default({}),
  measure: z.unknown().optional(),
  curves: list(z.unknown(), 1, MAX_CURVES).optional(),
  recordings: list(knownRecording, 1, MAX_CURVES).optional(),
  sweep: sweepField(1),
};
const curveFields = { label: text().optional(), link: object.optional(), sweep: sweepField(0) };

/** What a link needs to know of its experiment. */
type ExperimentContext = Pick<LinkContext, 'withFacts' | 'noiseOnSamples'>;

function buildFor(measure: unknown, link: Variant['link'], more: ExperimentContext = {}): Link {
  const { subcarrierSpacingHz, standard }: Partial<Preset> =
    link.preset === undefined ? {} : presets[presetNamed(link.preset)];
  const transformed = !spelledLike(longForm(measure).type, ['codebook']);
  return buildLink(withoutPreset(link), { transformed, subcarrierSpacingHz, standard, ...more });
}

function prepareCurve(
  variant: Variant,
  measure: unknown,
  context: ExperimentContext,
): PreparedCurve & { settings: Settings; use: OptionUse } {
  const { label, link: written, swept } = variant;
  const link = within('link', () => buildFor(measure, written, context));
  const preset = written.preset === undefined ? undefined : presetNamed(written.preset);
  const { product, settings, ignored } = within('measure', () =>
    buildComponent<Link, PreparedCurve['measurement']>(measures, measure, link),
  );
  if (link.recorded && !kindNamed(measures, settings.type).takesRecordings) {
    const able = measures.flatMap(({ type, takesRecordings }) => (takesRecordings ? type : []));
    refuse(
      'measure',
      `"${settings.type}" needs the bits or subcarriers of a link, and a recording has none. Use ${listed(able, 'or')}.`,
    );
  }
  const bypassed = link.recorded ? bypassedBlocks(link, buildFor(measure, { preset })) : [];
  return {
    use: {
      settings: { link: link.settings, measure: settings },
      ignored: [...ignoredUnder('link', [...link.ignored, ...bypassed]), ...ignoredUnder('measure', ignored)],
    },
    label: label ?? [(link.recorded ? undefined : preset) ?? link.name, ...link.additions].join(', '),
    swept,
    variant,
    preset,
    link,
    measurement: withCalibration(withSetUp(product, link), link),
    settings,
  };
}

/**
 * The shared link with its defaults written out, but for those that would change a curve:
 * an FFT size written out would no longer follow a swept number of subcarriers.
 */
function fillLink(
  link: Record<string, unknown>,
  whole: Readonly<Record<string, unknown>>,
  keepsCurves: (link: Record<string, unknown>) => boolean,
): object {
  const keeps = (candidate: Record<string, unknown>): boolean => unlessRefused(() => keepsCurves(candidate)) ?? false;

  if (keeps({ ...link, ...whole })) return { ...(link.preset !== undefined && { preset: link.preset }), ...whole };

  let filled = link;
  for (const [slot, block] of Object.entries(whole)) {
    if (Array.isArray(block) && keeps({ ...filled, [slot]: block })) filled = { ...filled, [slot]: block };
    const steps = isRecord(block) ? [block, ...Object.entries(block).map(([key, value]) => ({ [key]: value }))] : [];
    for (const step of steps) {
      const candidate = { ...filled, [slot]: { ...(slot in filled ? longForm(filled[slot]) : {}), ...step } };
      if (!keeps(candidate)) continue;
      filled = candidate;
      if (step === block) break;
    }
  }
  return filled;
}

/** A measure's settings, less the defaults that differ between the curves. */
function sharedSettings([first, ...others]: readonly Settings[]): object {
  const isShared = ([name, value]: [string, unknown]): boolean => others.every((other) => areEqual(other[name], value));
  return Object.fromEntries(Object.entries(first).filter(isShared));
}

/** Checks an experiment and builds its curves. All bad input is refused here, with an InputError. */
export function prepare(input: unknown, opened: OpenRecordings = new Map()): Prepared {
  const version = versionOf(input);
  const { title, seed, link, measure, sweep, recordings, ...rest } = parseFields(experimentFields, input);
  const written = rest.curves?.map((curve, i): WrittenCurve =>
    within(`curves[${i}]`, () => parseFields(curveFields, curve)),
  );

  const curves = expandVariants(link, written, sweep).map((variant) =>
    rewording(
      ({ path, message }) => ({
        path: path.replace(/^\//, ''),
        message: variant.label ? `${message} (Curve ${quote(variant.label)}.)` : message,
      }),
      () =>
        prepareCurve(variant, measure, {
          withFacts: (source) => withRecording(source, recordings ?? [], opened),
          noiseOnSamples: drawsNoiseOnSamples(version),
        }),
    ),
  );
  const unused = unusedOptions(curves.map(({ use }) => use)).at(0);
  if (unused && !allowsUnusedOptions(version))
    refuseUnused(unused.keys.reduce<string>(joinPath, ''), unused.value, unused.reason);
  const keepsCurves = (candidate: Record<string, unknown>): boolean =>
    expandVariants(candidate, written, sweep).every((variant, i) =>
      areEqual(buildFor(measure, variant.link).settings, curves[i].link.settings),
    );
  const experiment = {
    version: unused ? version : FORMAT_VERSION,
    title,
    seed,
    link: fillLink(link, (unlessRefused(() => buildFor(measure, link)) ?? curves[0].link).settings, keepsCurves),
    measure: sharedSettings(curves.map(({ settings }) => settings)),
    ...(written && { curves: written }),
    ...(sweep && { sweep }),
    ...(recordings && curves.some((curve) => curve.link.recorded) && { recordings }),
  };
  const relation = within('measure', () => curves[0].measurement.relate?.(curves));
  const relate = (counted: readonly Curve[]): Curve[] => {
    const additions = relation?.apply(counted);
    return counted.map((curve, i) => ({ ...curve, ...additions?.[i] }));
  };
  return { experiment: experiment as FilledExperiment, curves, relate };
}
