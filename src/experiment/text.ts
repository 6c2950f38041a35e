import { parse, printParseErrorCode, type ParseError } from 'jsonc-parser';
import { refuse } from '../options/errors.ts';
import { isRecord } from '../options/fields.ts';
import { quote } from '../options/phrases.ts';
import { looksLikeResult } from './result.ts';

const MAX_DEPTH = 64;

/** Decodes a file as its byte-order mark says, and otherwise as UTF-8. */
export function decodeText(bytes: Uint8Array): string {
  const mark = (bytes[0] << 8) | bytes[1];
  return new TextDecoder(mark === 0xfffe ? 'utf-16le' : mark === 0xfeff ? 'utf-16be' : 'utf-8').decode(bytes);
}

function checkDepth(source: string): void {
  let depth = 0;
  for (const [token] of source.matchAll(/"(?:[^"\\\n]|\\.)*"|[[\]{}]/g)) {
    if (token === '[' || token === '{') depth++;
    if (token === ']' || token === '}') depth--;
    if (depth > MAX_DEPTH) refuse('', `The text nests deeper than ${MAX_DEPTH} brackets, so it is no experiment.`);
  }
}

/** Reads JSON that may have comments and trailing commas. */
export function parseJson(source: string): unknown {
  checkDepth(source);
  const errors: ParseError[] = [];
  const value: unknown = parse(source, errors, { allowTrailingComma: true });
  if (errors.length > 0) {
    const [{ error, offset, length }] = errors;
    const lines = source.slice(0, offset).split('\n');
    const cause = printParseErrorCode(error)
      .replace(/(?<=.)[A-Z]/g, (capital) => ` ${capital}`)
      .toLowerCase();
    const found = length > 0 ? quote(source.slice(offset, offset + length)) : 'the end';
    const place = `line ${lines.length}, column ${lines[lines.length - 1].length + 1}`;
    refuse(place, `${cause} at ${found}. An experiment is JSON, with keys and names in double quotes.`);
  }
  return value;
}

/** Of a saved result it gives the experiment. */
export function parseExperiment(source: string): unknown {
  const value = parseJson(source);
  return looksLikeResult(value) ? value.experiment : value;
}

/** Indented JSON in which a list of plain values keeps to one line. */
export function formatJson(value: unknown, indent = ''): string {
  const isNested = (item: unknown): boolean => typeof item === 'object' && item !== null;
  const inner = `${indent}  `;
  const block = (open: string, items: string[], close: string): string =>
    `${open}\n${inner}${items.join(`,\n${inner}`)}\n${indent}${close}`;

  if (Array.isArray(value)) {
    const items = value.map((item) => formatJson(item ?? null, inner));
    return value.some(isNested) ? block('[', items, ']') : `[${items.join(', ')}]`;
  }
  if (!isRecord(value)) return JSON.stringify(value);
  const members = Object.entries(value)
    .filter(([, item]) => item !== undefined)
    .map(([key, item]) => `${JSON.stringify(key)}: ${formatJson(item, inner)}`);
  if (Object.values(value).some(isNested)) return block('{', members, '}');
  return members.length > 0 ? `{ ${members.join(', ')} }` : '{}';
}
