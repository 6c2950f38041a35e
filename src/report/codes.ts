import type { CodeFacts } from '../blocks/coding/code.ts';
import { ABSENT, compact } from '../presentation/numbers.ts';
import type { Table } from '../presentation/report.ts';

function distance({ freeDistance, minimumDistance, designedDistance }: CodeFacts): string {
  return String(freeDistance ?? minimumDistance ?? (designedDistance ? `≥ ${designedDistance}` : ABSENT));
}

export function codeTable(codes: readonly CodeFacts[]): Table {
  const rows = codes.map((code) => [
    code.name,
    `${code.dataBits}/${code.codedBits}`,
    String(code.constraintLength ?? ABSENT),
    distance(code),
    String(code.structureNumber ?? ABSENT),
    code.complexity ? compact(code.complexity) : ABSENT,
    code.decoder ?? ABSENT,
  ]);
  return {
    title: 'Codes',
    columns: [
      'Code',
      'Data/coded bits',
      'Constraint length',
      'Distance',
      'Structure number',
      'Additions a bit',
      'Decoder',
    ],
    rows: [...new Map(rows.map((row) => [row.join(), row])).values()],
  };
}

function weakness(code: CodeFacts): string[] {
  const { name, catastrophic, betterPuncturing: better } = code;
  const remedy = better
    ? ` The pattern ${better.pattern} has the same rate and a distance of ${better.freeDistance}.`
    : '';
  if (catastrophic)
    return [
      `Warning: the code ${name} is catastrophic. A few channel errors can cause endless decoding errors.${remedy}`,
    ];
  return better ? [`Warning: the code ${name} is needlessly weak, with a distance of ${distance(code)}.${remedy}`] : [];
}

export function codeWarnings(codes: readonly CodeFacts[]): string[] {
  return [...new Set(codes.flatMap(weakness))];
}
