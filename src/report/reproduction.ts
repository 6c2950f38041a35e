import type { Reproduction, Ruling } from '../studies/reproduce.ts';
import { VERDICTS } from '../studies/study.ts';
import { ABSENT, dbWithInterval } from './numbers.ts';
import type { Report } from './view.ts';

function short(value: number | undefined): string {
  return value === undefined ? ABSENT : Number.isInteger(value) ? String(value) : value.toFixed(2);
}

/** A table of claims for each place in the paper, and under them the reasons for each caveat and a count of verdicts. */
export function reproductionReport({ claims }: Reproduction): Pick<Report, 'tables' | 'notes'> {
  const reasons = [...new Set(claims.flatMap(({ caveat }) => caveat?.why ?? []))];
  const row = ({ what, paper, crestlab, verdict, caveat }: Ruling): string[] => [
    what,
    short(paper),
    crestlab && crestlab.low < crestlab.high ? dbWithInterval(crestlab.value, crestlab) : short(crestlab?.value),
    caveat ? `${verdict} (${reasons.indexOf(caveat.why) + 1}): expect ${short(caveat.expected)}` : verdict,
  ];
  const counts = Object.values(VERDICTS).map(
    (verdict) => `${verdict} ${claims.filter((claim) => claim.verdict === verdict).length}`,
  );
  return {
    tables: [...new Set(claims.map(({ where }) => where))].map((title) => ({
      title,
      columns: ['Claim', 'Paper', 'Crestlab', 'Verdict'],
      rows: claims.filter(({ where }) => where === title).map(row),
    })),
    notes: [...reasons.map((why, i) => `(${i + 1}) ${why}`), `${claims.length} claims: ${counts.join(', ')}.`],
  };
}
