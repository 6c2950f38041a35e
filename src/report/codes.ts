import type { CodeFacts } from '../blocks/coding/code.ts';
import { ABSENT, compact } from './numbers.ts';
import type { Table } from './view.ts';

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
  ]);
  return {
    title: 'Codes',
    columns: ['Code', 'Data/coded bits', 'Constraint length', 'Distance', 'Structure number', 'Additions a bit'],
    rows: [...new Map(rows.map((row) => [row.join(), row])).values()],
  };
}

export function codeWarnings(codes: readonly CodeFacts[]): string[] {
  const names = new Set(codes.filter(({ catastrophic }) => catastrophic).map(({ name }) => name));
  return [...names].map(
    (name) => `Warning: the code ${name} is catastrophic. A few channel errors can cause endless decoding errors.`,
  );
}
