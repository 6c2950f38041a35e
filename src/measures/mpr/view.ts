import { POWER_CLASS_DBM } from '../../blocks/allocation/requirements.ts';
import type { Figure, HeatMap } from '../../presentation/figure.ts';
import { grouped, ABSENT, dbWithInterval } from '../../presentation/numbers.ts';
import type { Sheet, Table } from '../../presentation/report.ts';
import { range } from '../../theory/integers.ts';
import type { BackoffOutcome, MappedMpr } from '../backoff/outcome.ts';
import { CRITERION_NAMES, CRITERIA } from '../backoff/required.ts';
import type { MeasuredCurve } from '../view.ts';

type Judged = MeasuredCurve<Partial<BackoffOutcome>>;

/** An MPR whose interval reaches further than this to each side gets a note. */
const ROUGH_DB = 0.1;
const LIMIT_NAMES = { ...CRITERION_NAMES, saturation: 'Saturation' };

/** First block against length, with a value from 0 to 1 for each allocation. A cell is as wide as the map's step, within the channel. */
function mapFigure(
  title: string,
  map: readonly MappedMpr[],
  key: Pick<HeatMap, 'title' | 'span' | 'categories'>,
  valueOf: (one: MappedMpr) => number | null,
): Figure {
  const upTo = (of: (one: MappedMpr) => number): number[] =>
    range(1 + map.reduce((most, one) => Math.max(most, of(one)), 0));
  const [x, y] = [upTo(({ firstBlock }) => firstBlock), upTo(({ blocks }) => blocks).slice(1)];
  const values = y.map(() => x.map((): number | null => null));
  const step = Math.min(...new Set(map.map(({ firstBlock }) => firstBlock || Infinity)));
  const highestEnd = map.reduce((most, { firstBlock, blocks }) => Math.max(most, firstBlock + blocks), 0);
  for (const one of map)
    values[one.blocks - 1].fill(
      valueOf(one),
      one.firstBlock,
      Math.min(one.firstBlock + step, highestEnd - one.blocks + 1),
    );
  return {
    title,
    x: { title: 'First resource block', range: [-0.5, x.length - 0.5] },
    y: { title: 'Resource blocks', range: [0.5, y.length + 0.5] },
    series: [],
    heat: { ...key, x, y, values },
  };
}

/** The maps of the curves that have them, all in the same colours. */
export function mprFigures(curves: readonly Judged[]): Figure[] {
  const all = curves.flatMap(({ mprMap = [] }) => mprMap);
  const found = all.flatMap(({ db }) => db ?? []).sort((a, b) => a - b);
  const low = Math.floor(found.at(0) ?? 0);
  const high = Math.max(low + 1, Math.ceil(found.at(-1) ?? 0));
  const names = (Object.keys(LIMIT_NAMES) as MappedMpr['limitedBy'][]).filter((name) =>
    all.some(({ limitedBy }) => limitedBy === name),
  );
  const figuresOf = (label: string, map: readonly MappedMpr[]): Figure[] => [
    mapFigure(`MPR of each allocation: ${label}`, map, { title: 'MPR (dB)', span: [low, high] }, ({ db }) =>
      db === undefined ? null : (db - low) / (high - low),
    ),
    mapFigure(
      `What limits each allocation: ${label}`,
      map,
      { title: 'Limited by', categories: names.map((name) => LIMIT_NAMES[name]) },
      ({ limitedBy }) => names.indexOf(limitedBy),
    ),
  ];
  return curves.flatMap(({ label, mprMap }) => (mprMap?.length ? figuresOf(label, mprMap) : []));
}

/** The worst allocation of each region, which is what the standard's allowance must cover. */
function worstTable(curves: readonly Judged[]): Table[] {
  const rows = curves.flatMap(({ label, mprMap = [] }) =>
    (['edge', 'outer', 'inner'] as const).flatMap((region) => {
      const own = mprMap.filter((one) => one.region === region).sort((a, b) => (b.db ?? 1e9) - (a.db ?? 1e9));
      if (own.length === 0) return [];
      const [{ db, allowedDb, firstBlock, blocks, limitedBy }] = own;
      return [
        [
          label,
          region,
          grouped(own.length),
          db?.toFixed(2) ?? 'never met',
          allowedDb?.toFixed(1) ?? ABSENT,
          `${blocks} from ${firstBlock}`,
          LIMIT_NAMES[limitedBy],
        ],
      ];
    }),
  );
  const columns = ['Curve', 'Region', 'Allocations', 'Highest MPR', 'Allowed', 'At blocks', 'Limited by'];
  return rows.length > 0 ? [{ title: "The map's worst allocations, in dB", columns, rows }] : [];
}

export function mprTables(curves: readonly Judged[]): Table[] {
  const judged = curves.flatMap(({ label, mpr }) => (mpr ? { label, ...mpr } : []));
  if (judged.length === 0) return [];
  return [
    {
      title: 'Maximum power reduction in dB, with its 95% interval',
      columns: ['Curve', 'MPR', 'Allowed', 'Region', 'Limited by', 'Highest power', 'Saturation'],
      rows: judged.map(({ label, db, low = 0, high = 0, allowedDb, region, limitedBy, saturationDbm }) => [
        label,
        db === undefined ? 'never met' : dbWithInterval(db, { low, high }),
        allowedDb?.toFixed(1) ?? ABSENT,
        region,
        LIMIT_NAMES[limitedBy],
        db === undefined ? ABSENT : `${(POWER_CLASS_DBM - db).toFixed(2)} dBm`,
        `${saturationDbm.toFixed(2)} dBm`,
      ]),
    },
    {
      title: "Margins to RAN4's limits at that power, in dB",
      columns: ['Curve', ...Object.values(CRITERION_NAMES)],
      rows: judged.map(({ label, marginsDb }) => [
        label,
        ...CRITERIA.map((name) => marginsDb[name]?.toFixed(2).replace('-0.00', '0.00') ?? ABSENT),
      ]),
    },
    ...worstTable(curves),
  ];
}

export function mprNotes(curves: readonly Judged[]): string[] {
  if (!curves.some(({ mpr }) => mpr)) return [];
  const isTold = curves.some(({ mpr }) => mpr && mpr.marginsDb.flatness === undefined);
  const isRough = curves.some(({ mpr }) => (mpr?.high ?? 0) - (mpr?.low ?? 0) > 2 * ROUGH_DB);
  return [
    `The MPR is ${POWER_CLASS_DBM} dBm less the highest power within the limits of 3GPP TS 38.101-1, and is negative where the amplifier could send more. An amplifier without a saturationDbm is calibrated at RAN4's reference point.`,
    ...(isRough ? [`An MPR is not known to ±${ROUGH_DB} dB. Four times the symbols halve its interval.`] : []),
    ...(isTold
      ? [
          'Flatness is not judged for a window that the receiver is told. Set waveform.transparent for one that it is not.',
        ]
      : []),
  ];
}

/** A curve's MPR, as the cells of a sheet. */
export const MPR_SHEET = {
  columns: ['mprDb', 'mprDbLow', 'mprDbHigh', 'limitedBy', 'region', 'allowedDb'],
  cells: ({ mpr }: Judged): Sheet['rows'][number] => [
    mpr?.db,
    mpr?.low,
    mpr?.high,
    mpr?.limitedBy,
    mpr?.region,
    mpr?.allowedDb,
  ],
};

/** A row for each allocation, where any curve has a map. */
export function mapSheet(curves: readonly Judged[]): Sheet | undefined {
  const rows = curves.flatMap(({ label, mprMap = [] }) =>
    mprMap.map(({ firstBlock, blocks, region, db, allowedDb, limitedBy }) => [
      label,
      firstBlock,
      blocks,
      region,
      db,
      allowedDb,
      limitedBy,
    ]),
  );
  return rows.length > 0
    ? { columns: ['label', 'firstBlock', 'blocks', 'region', 'mprDb', 'allowedDb', 'limitedBy'], rows }
    : undefined;
}
