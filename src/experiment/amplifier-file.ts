import { refuse } from '../options/errors.ts';
import { isRecord } from '../options/fields.ts';
import { quote } from '../options/phrases.ts';
import { decimal, looksLikeJson, rowsOf, type Cell } from './lists.ts';
import { parseJson } from './text.ts';

/** What a column's heading may have in it. A heading goes to the first of these that fits. */
const HEADINGS = {
  phase: /phase|am\W*(to)?\W*pm|deg|°|rad/i,
  gain: /gain|s21/i,
  output: /out|am\W*(to)?\W*am/i,
  input: /in|drive/i,
};
type Quantity = keyof typeof HEADINGS;
const NOT_DECIBELS = /(^|[^a-z])(m?w|m?v|volts?|watts?|linear|amplitude)($|[^a-z])/i;

function isValue({ text }: Cell): boolean {
  return typeof decimal(text) === 'number';
}

/** The column of each quantity: by the headings, or without any in the order input, output, phase. */
function columnsOf(headings: readonly string[], count: number): Partial<Record<Quantity, number>> {
  const named = headings.map((heading) =>
    (Object.keys(HEADINGS) as Quantity[]).find((name) => HEADINGS[name].test(heading)),
  );
  if (named.every((name) => name === undefined)) {
    if (count < 2 || count > 3)
      refuse(
        '',
        `the table has ${count} columns and no headings. Give input dBm, output dBm, and any phase in degrees.`,
      );
    return { input: 0, output: 1, phase: count > 2 ? 2 : undefined };
  }
  const linear = headings.find(
    (heading, i) => named[i] && named[i] !== 'phase' && NOT_DECIBELS.test(heading) && !/db/i.test(heading),
  );
  if (linear)
    refuse('', `the column ${quote(linear)} is not in decibels. Give powers in dBm, or in dB over any one power.`);
  return Object.fromEntries(named.flatMap((name, i) => (name && named.indexOf(name) === i ? [[name, i]] : [])));
}

function parseTable(source: string): object {
  const { rows } = rowsOf(source);
  const first = rows.findIndex((row) => row.every(isValue));
  if (first < 0)
    refuse('', 'there are no points here. Give input dBm, output dBm, and any phase in degrees, a point on each line.');
  const [values, count] = [rows.slice(first), rows[first].length];
  for (const row of values) {
    const bad = row.find((cell) => !isValue(cell));
    if (bad) refuse(bad.place, `${quote(bad.text)} is not a number. Write one such as -12.5.`);
    if (row.length !== count)
      refuse(row[0].place, `this row has ${row.length} cells, and the first ${count}. Fill each cell.`);
  }
  // A row of units may follow the headings.
  const headers = rows
    .slice(0, first)
    .filter((row) => row.length === count)
    .slice(-2);
  const headings = rows[first].map((_, i) => headers.map((row) => row[i].text).join(' '));
  const columns = columnsOf(headings, count);
  const [inputDbm, outputs, gains, phases] = (['input', 'output', 'gain', 'phase'] as const).map((name) => {
    const column = columns[name];
    return column === undefined ? undefined : values.map((row) => Number(decimal(row[column].text)));
  });
  const outputDbm = outputs ?? (inputDbm && gains?.map((gain, i) => gain + inputDbm[i]));
  if (!inputDbm || !outputDbm)
    refuse(
      '',
      `the headings ${quote(headings)} lack an input, or an output or a gain. Head the columns "input", "output" and "phase".`,
    );
  const inRadians = /rad/i.test(headings[columns.phase ?? 0]);
  return {
    type: 'table',
    inputDbm,
    outputDbm,
    phaseDegrees: phases?.map((phase) => (inRadians ? (180 * phase) / Math.PI : phase)),
  };
}

/** An amplifier's block: from JSON, as `fit-amplifier` writes it or as it stands in a link, or from a table of points. */
export function parseAmplifier(source: string): unknown {
  if (!looksLikeJson(source)) return parseTable(source);
  const parsed = parseJson(source);
  const block = isRecord(parsed) ? (parsed.amplifier ?? parsed) : parsed;
  if (!isRecord(block) || block.type === undefined)
    refuse('', 'there is no amplifier here. Give a file that fit-amplifier wrote, or a block with its "type".');
  return block;
}
