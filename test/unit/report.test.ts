import { expect, test } from 'vitest';
import { run, toCsv, toSvg } from '../../src/index.ts';

const result = await run(
  {
    title: '<script>alert(1)</script>',
    link: { waveform: { subcarriers: 8 } },
    measure: { symbols: 200 },
    curves: [{ label: '=SUM(A1), "x" & <b>' }],
  },
  { backend: 'cpu' },
);

test("a user's text stays text in the SVG", () => {
  const svg = toSvg(result);
  expect(svg).not.toMatch(/<script|<b>|NaN|Infinity/);
  expect(svg).toContain('&#60;script&#62;');
  expect(svg).toContain('stroke-dasharray');
});

test("a user's text is no formula in the CSV, and no events give an empty probability", () => {
  const lines = toCsv(result).trimEnd().split('\n');
  expect(lines[0]).toBe('label,db,probability,low,high');
  expect(lines.at(-1)).toMatch(/^"'=SUM\(A1\), ""x"" & <b>",[\d.]+,,0,0\.018\d+$/);
});

test('a run stopped before it began can still be drawn', async () => {
  const stopped = await run({}, { backend: 'cpu', signal: AbortSignal.abort() });
  expect(toSvg(stopped)).toContain('Incomplete');
  expect(toSvg(stopped)).not.toMatch(/NaN|Infinity/);
});
