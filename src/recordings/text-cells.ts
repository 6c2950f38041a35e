/** In the order of preference. A space stands for any run of white space. */
export const DELIMITERS = [',', ';', '\t', ' '] as const;
export type Delimiter = (typeof DELIMITERS)[number];

export const LONGEST_CELL = 200;
const MAGNITUDE = String.raw`(?:(?:\d+(?:\.\d*)?|\.\d+)(?:e[+-]?\d+)?|nan|inf(?:inity)?)`;
const REAL = new RegExp(`^[+-]?${MAGNITUDE}$`, 'i');
// NumPy's savetxt writes a negative imaginary part as "+-2j".
const COMPLEX = new RegExp(String.raw`^(?:([+-]?${MAGNITUDE}) *(?=[+-]))?(\+-|[+-]?) *(${MAGNITUDE}) ?\*?[ij]$`, 'i');

function splitQuoted(line: string, delimiter: Delimiter): string[] {
  const cells = [''];
  for (const [index, part] of line.split('"').entries()) {
    const [first, ...others] = index % 2 === 1 ? [part] : part.split(delimiter === ' ' ? /\s+/ : delimiter);
    cells[cells.length - 1] += first;
    for (const other of others) cells.push(other);
  }
  return cells;
}

/** Trimmed and unquoted, without the empty ones at the end. An empty row or a comment has none. */
export function cellsOf(line: string, delimiter: Delimiter): string[] {
  if (/^\s*[#%]/.test(line)) return [];
  const text = delimiter === ' ' ? line.trim() : line;
  const split = text.includes('"') ? splitQuoted(text, delimiter) : text.split(delimiter === ' ' ? /\s+/ : delimiter);
  const cells = split.map((cell) => cell.trim());
  while (cells.at(-1) === '') cells.pop();
  return cells;
}

function numberOf(text: string): number {
  const value = Number(text);
  if (!Number.isNaN(value) || /nan/i.test(text)) return value;
  return text.startsWith('-') ? -Infinity : Infinity;
}

/** A real number, or a complex one as [I, Q], or nothing. A comma that is left in a cell is a decimal comma. */
export function valueOf(cell: string): number | [number, number] | undefined {
  if (cell.length > LONGEST_CELL) return undefined;
  if (REAL.test(cell)) return numberOf(cell);
  const text = cell
    .replaceAll(',', '.')
    .replaceAll('−', '-')
    .replace(/^\((.*)\)$/, '$1');
  if (REAL.test(text)) return numberOf(text);
  const parts = COMPLEX.exec(text);
  if (!parts) return undefined;
  return [numberOf(parts.at(1) ?? '0'), (parts[2].endsWith('-') ? -1 : 1) * numberOf(parts[3])];
}
