import type { Reproduction, Ruling } from '../studies/reproduce.ts';
import { VERDICTS, type Finding } from '../studies/study.ts';
import { ABSENT, dbWithInterval, rateWithInterval, scientific } from './numbers.ts';
import type { Report } from './view.ts';

function short(value: number | undefined): string {
  return value === undefined ? ABSENT : Number.isInteger(value) ? String(value) : value.toFixed(2);
}

function shown(finding: Finding | undefined, isRate = false): string {
  if (finding && isRate) return rateWithInterval(finding.value, finding);
  return finding && finding.low < finding.high ? dbWithInterval(finding.value, finding) : short(finding?.value);
}

/** A table of claims for each place in the paper, and under them the reasons for each caveat and a count of verdicts. */
export function reproductionReport({ claims }: Reproduction): Pick<Report, 'tables' | 'notes'> {
  const reasons = [...new Set(claims.flatMap(({ caveat }) => caveat?.why ?? []))];
  const row = ({ what, paper, crestlab, beside, verdict, caveat, isRate }: Ruling): string[] => [
    what,
    short(paper),
    shown(crestlab, isRate),
    caveat
      ? `${verdict} (${reasons.indexOf(caveat.why) + 1}): expect ${(isRate ? scientific : short)(caveat.expected)}`
      : verdict,
    ...(beside ? [shown(beside.crestlab)] : []),
  ];
  const counts = Object.values(VERDICTS).map(
    (verdict) => `${verdict} ${claims.filter((claim) => claim.verdict === verdict).length}`,
  );
  return {
    tables: [...new Set(claims.map(({ where }) => where))].map((title) => {
      const own = claims.filter(({ where }) => where === title);
      const columns = ['Claim', 'Paper', 'Crestlab', 'Verdict', ...(own[0].beside ? [own[0].beside.what] : [])];
      return { title, columns, rows: own.map(row) };
    }),
    notes: [...reasons.map((why, i) => `(${i + 1}) ${why}`), `${claims.length} claims: ${counts.join(', ')}.`],
  };
}
