import { labelOf } from '../optimize/spec.ts';
import type { Optimization } from '../optimize/optimize.ts';
import { dbWithInterval, grouped } from '../presentation/numbers.ts';
import { report } from './report.ts';
import type { Report, Table } from '../presentation/report.ts';

export function verdictOf({ complete, reference, best, entrants, rounds }: Optimization): string {
  if (!complete) return 'Incomplete: the search was stopped.';
  const net = best?.gains.net;
  if (best && net)
    return `${labelOf(best.generators)} gains ${dbWithInterval(net.db, net)} dB over ${labelOf(reference)}, on a fresh seed.`;
  if (entrants.length === 0)
    return `None found: the screen expects nothing better than ${labelOf(reference)}, so there was no race.`;
  const last = rounds.at(-1);
  if (last && !last.curves[1].gains.net)
    return 'No gain could be measured, since a curve lacks its PAPR or its SNR. Give more SNRs, frames or symbols.';
  return `None found: no code is shown to be better than ${labelOf(reference)}.`;
}

export function optimizationReport({
  entrants,
  rounds,
  examined,
  exhaustive,
  complete,
}: Optimization): Omit<Report, 'sheet'> {
  const screened: Table = {
    title: `The entrants, from ${examined === 1 ? 'one generator set' : `${exhaustive ? 'all' : 'a walk through'} ${grouped(examined)} generator sets`}, with the losses that the screen expects`,
    columns: ['Code', 'Free distance', 'SNR (dB)', 'PAPR (dB)'],
    rows: entrants.map((code) => [
      labelOf(code.generators),
      String(code.freeDistance),
      code.snrLossDb.toFixed(2),
      code.paprLossDb.toFixed(2),
    ]),
  };
  const reports = rounds.map((round) => report(round));
  const nameOf = (round: number): string =>
    complete && round === rounds.length - 1 ? 'On a fresh seed' : `Round ${round + 1}`;
  return {
    figures: reports.at(-1)?.figures.slice(0, 2) ?? [],
    tables: [
      ...(entrants.length > 0 ? [screened] : []),
      ...reports.map(({ tables: [table] }, round) => ({ ...table, title: `${nameOf(round)}. ${table.title}` })),
    ],
    notes: reports.at(-1)?.notes ?? [],
  };
}
