import type { CurveBase, Result } from '../experiment/format.ts';
import { presets, type Preset } from '../experiment/presets.ts';
import { measures, type MeasureType, type Outcomes } from '../measures/index.ts';
import type { View } from '../measures/view.ts';
import { kindNamed, type Settings } from '../options/component.ts';
import { listed } from '../options/phrases.ts';
import { codeTable } from './codes.ts';
import { transmitterTables } from './transmitter.ts';
import type { Report } from '../presentation/report.ts';
import { warningsOf } from './warnings.ts';

/** The literature's modulation index beside each phase deviation. */
function phaseNotes(curves: readonly CurveBase[]): string[] {
  const deviations = new Set(curves.map(({ link }) => link.waveform.rmsPhase).filter((rms) => typeof rms === 'number'));
  const pairs = [...deviations].map(
    (rms) => `${Number(rms.toFixed(3))} rad is ${Number((rms / Math.SQRT2).toFixed(3))}`,
  );
  return pairs.length > 0
    ? [
        `As Tandiya's index 2πh, an rms phase of ${listed(pairs, 'and')}. A closed form for a constant envelope holds at high SNR.`,
      ]
    : [];
}

/** The grid of each link whose subcarriers do not fill its FFT. */
function gridNotes(curves: readonly CurveBase[]): string[] {
  const grids = curves
    .filter(
      ({ preset, link: { waveform, source } }) => !preset && !source?.file && waveform.fftSize !== waveform.subcarriers,
    )
    .map(
      ({ link: { waveform } }) =>
        `${String(waveform.subcarriers)} subcarriers on an FFT of ${String(waveform.fftSize)}`,
    );
  return grids.length > 0 ? [`The grid has ${listed([...new Set(grids)], 'and')}, before oversampling.`] : [];
}

function shardNotes({ shard }: Pick<Result, 'shard'>): string[] {
  return shard ? [`This is only shard ${shard.index} of ${shard.count}. Merge them all for the result.`] : [];
}

function presetNotes(curves: readonly CurveBase[]): string[] {
  return [...new Set(curves.flatMap(({ preset }) => preset ?? []))].map((name) => {
    const { models, omits, source } = presets[name];
    return `${name}: ${models}. It leaves out ${omits}. The figures are from ${source}.`;
  });
}

/** Where a measure has limits: each preset's clauses, and its window for a curve that has neither one nor a filter. */
function limitNotes(curves: readonly CurveBase[], { limits, type }: Settings): string[] {
  const notes = curves.flatMap((curve) => {
    if (!curve.preset || !('limits' in curve)) return [];
    const { standard, window }: Preset = presets[curve.preset];
    const clauses = Object.entries({ EVM: standard.evm, ACLR: standard.aclr, mask: standard.mask }).flatMap(
      ([name, limit]) => (limit ? `its ${name} limit in ${limit.clause}` : []),
    );
    const { waveform, frontEnd, source } = curve.link;
    const bare = !waveform.window && !source?.file && !frontEnd?.some((block) => block.type === 'filter');
    return [
      `${curve.preset} has ${listed(clauses, 'and')}.`,
      ...(type === 'spectrum' || limits === 'standard'
        ? []
        : [`To search under a preset's own limits, set "limits" to "standard" (--limits standard).`]),
      ...(bare
        ? [
            `With a waveform.window of ${window} (--window ${window}), ${curve.preset} meets its limits through a linear amplifier.`,
          ]
        : []),
    ];
  });
  return [...new Set(notes)];
}

/** The measure's own view of a result, under the experiment's title, and then what is known of the links. */
export function report<Type extends MeasureType>(result: Result<Type>): Report {
  const view = kindNamed(measures, result.experiment.measure.type).view as View<Outcomes[Type]>;
  const { figures, tables, notes, sheet, offers } = view(result);
  const curves: readonly CurveBase[] = result.curves;
  const codes = curves.flatMap(({ code }) => code ?? []);
  return {
    figures: figures.map((figure, i) =>
      i === 0 && result.experiment.title ? { ...figure, title: result.experiment.title } : figure,
    ),
    tables: [...tables, ...transmitterTables(curves)],
    details: codes.length > 0 ? [codeTable(codes)] : [],
    notes: [
      ...shardNotes(result),
      ...warningsOf(result),
      ...notes,
      ...gridNotes(curves),
      ...phaseNotes(curves),
      ...presetNotes(curves),
      ...limitNotes(curves, result.experiment.measure),
    ],
    sheet,
    offers,
  };
}
