import type { Reproduction } from './reproduce.ts';
import type { MeasuredValue } from './study.ts';
import {
  countsOf,
  INDEPENDENT_VERDICTS,
  PAPER_VERDICTS,
  type IndependentVerdict,
  type PaperVerdict,
} from './verdicts.ts';

/** A value and its 95% interval. An exact value stands alone. */
type Measurement = readonly [value: number, low?: number, high?: number];

export interface RecordedClaim {
  readonly where: string;
  readonly what: string;
  readonly crestlab?: Measurement;
  readonly sharper?: Measurement;
  readonly paper: PaperVerdict;
  readonly independent: IndependentVerdict;
  readonly failed?: true;
}

/** The verdicts of one full run of a study, as docs/studies/verdicts/ keeps them. */
export interface StudyRecord {
  readonly study: string;
  readonly version: string;
  readonly adapter: string;
  readonly date: string;
  readonly claims: readonly RecordedClaim[];
}

const TABLE = /(?<=<!-- counts -->\n)[^]*(?=<!-- end of counts -->)/;

function measurementOf(measured: MeasuredValue | undefined): Measurement | undefined {
  if (!measured) return undefined;
  const [value, low, high] = [measured.value, measured.low, measured.high].map((number) =>
    Number(number.toPrecision(7)),
  );
  return low === high ? [value] : [value, low, high];
}

export function recordOf({ study, complete, quick, environment, claims }: Reproduction, date: Date): StudyRecord {
  if (quick || !complete) throw new Error(`Only a full run is recorded, and that of ${study} was quick or stopped.`);
  return {
    study,
    version: environment.crestlab,
    adapter: environment.adapter,
    date: date.toISOString().slice(0, 10),
    claims: claims.map(({ where, what, crestlab, sharper, paperVerdict, independentVerdict, failed }) => ({
      where,
      what,
      crestlab: measurementOf(crestlab),
      sharper: measurementOf(sharper?.crestlab),
      paper: paperVerdict,
      independent: independentVerdict,
      failed: failed || undefined,
    })),
  };
}

/** JSON with a line for each claim, so that a change of verdict is a change of one line. */
export function recordText({ claims, ...heading }: StudyRecord): string {
  const lines = claims.map((claim) => JSON.stringify(claim));
  return `${JSON.stringify(heading).slice(0, -1)},"claims":[\n${lines.join(',\n')}\n]}\n`;
}

function markdownTable(columns: readonly string[], rows: readonly (readonly (string | number)[])[]): string {
  return [columns, columns.map(() => '-'), ...rows].map((cells) => `| ${cells.join(' | ')} |\n`).join('');
}

/** A page, with the counts and the runs of these records between its two marks. */
export function withCounts(page: string, records: readonly StudyRecord[]): string {
  if (!TABLE.test(page)) throw new Error('The page lacks the marks <!-- counts --> and <!-- end of counts -->.');
  const counts = records.map(({ study, claims }) => {
    const { paper, independent, failed } = countsOf(
      claims.map((claim) => ({
        paperVerdict: claim.paper,
        independentVerdict: claim.independent,
        failed: !!claim.failed,
      })),
    );
    return [study, claims.length, ...Object.values(paper), ...Object.values(independent), failed];
  });
  const verdicts = [
    ...PAPER_VERDICTS.map((verdict) => `Paper: ${verdict}`),
    ...INDEPENDENT_VERDICTS.map((verdict) => `Independent: ${verdict}`),
  ];
  const runs = records.map(({ study, version, date, adapter }) => [
    `[${study}](verdicts/${study}.json)`,
    version,
    date,
    adapter,
  ]);
  const tables = [
    markdownTable(['Study', 'Claims', ...verdicts, 'Failed'], counts),
    markdownTable(['Record', 'Version', 'Date', 'Adapter'], runs),
  ];
  return page.replace(TABLE, () => `\n${tables.join('\n')}\n`);
}
