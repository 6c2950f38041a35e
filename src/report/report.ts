import type { CurveBase, Result } from '../experiment/format.ts';
import { presets, type Preset, type PresetName } from '../experiment/presets.ts';
import { measures, type MeasureType, type Outcomes } from '../measures/index.ts';
import type { View } from '../measures/view.ts';
import { kindNamed, longForm, type Settings } from '../options/component.ts';
import { listed } from '../options/phrases.ts';
import type { Report } from '../presentation/report.ts';
import { codeTable } from './codes.ts';
import { kernelTables } from './kernels.ts';
import { recordingTables } from './recording.ts';
import { transmitterTables } from './transmitter.ts';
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

/** The options of its preset's grid and modulation that a link has changed, such as "subcarriers 600". */
function changesTo(preset: PresetName, { waveform, modulation }: CurveBase['link']): string[] {
  const { link }: Preset = presets[preset];
  // A preset with an allocation stands for any sizes, waveform and modulation.
  if (link.allocation) return [];
  const changed = (['type', 'subcarriers', 'fftSize', 'cyclicPrefix', 'window'] as const)
    .filter((option) => (waveform[option] ?? 0) !== longForm(link.waveform)[option])
    .map((option) => `${option === 'type' ? 'waveform' : option} ${String(waveform[option] ?? 0)}`);
  return [...changed, ...(modulation.type === link.modulation ? [] : [`modulation ${modulation.type}`])];
}

function presetNotes(curves: readonly CurveBase[]): string[] {
  return [...new Set(curves.flatMap(({ preset }) => preset ?? []))].map((name) => {
    const { models, omits, source } = presets[name];
    const changes = new Set(curves.flatMap(({ preset, link }) => (preset === name ? changesTo(name, link) : [])));
    const here = changes.size > 0 ? ` Here it is changed to ${listed([...changes], 'and')}.` : '';
    return `${name}: ${models}.${here} It leaves out ${omits}. The figures are from ${source}.`;
  });
}

/** Where a measure judges curves by their presets' limits, the clauses that those come from. */
function limitNotes(curves: readonly CurveBase[], { limits }: Settings): string[] {
  const judged = curves.flatMap((curve) =>
    curve.preset && 'limits' in curve && limits !== 'given' ? curve.preset : [],
  );
  return [...new Set(judged)].map((name) => {
    const { standard }: Preset = presets[name];
    const clauses = Object.entries({ EVM: standard.evm, ACLR: standard.aclr, mask: standard.mask }).flatMap(
      ([quantity, limit]) => (limit ? `its ${quantity} limit in ${limit.clause}` : []),
    );
    return `${name} has ${listed(clauses, 'and')}.`;
  });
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
    tables: [...tables, ...recordingTables(curves), ...transmitterTables(curves), ...kernelTables(curves)],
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
