import { parse, printParseErrorCode, visit, type ParseError } from 'jsonc-parser';
import { refuse } from '../options/errors.ts';
import { quote } from '../options/phrases.ts';
import { looksLikeResult } from './result.ts';

const MAX_DEPTH = 64;
const MAX_MEBIBYTES = 256;

export function checkSize(bytes: number): void {
  if (bytes > MAX_MEBIBYTES * 2 ** 20)
    refuse(
      '',
      `this is over ${MAX_MEBIBYTES} MiB, the most that is read. Check that it is the right file, or split it.`,
    );
}

/** Decodes a file as UTF-16 if its byte-order mark or a zero byte in its first character says so, and otherwise as UTF-8. */
export function decodeText(bytes: Uint8Array): string {
  const [first, second] = bytes;
  const mark = (first << 8) | second;
  const encoding = mark === 0xfffe || second === 0 ? 'utf-16le' : mark === 0xfeff || first === 0 ? 'utf-16be' : 'utf-8';
  return new TextDecoder(encoding).decode(bytes);
}

function placeIn(source: string, offset: number): string {
  const lines = source.slice(0, offset).split(/\r\n?|\n/);
  return `line ${lines.length}, column ${lines[lines.length - 1].length + 1}`;
}

/** Refuses what parses, but may not mean what was written. */
function checkUnambiguous(source: string): void {
  const keys: Set<string>[] = [];
  visit(source, {
    onObjectBegin: () => void keys.push(new Set()),
    onObjectEnd: () => void keys.pop(),
    onObjectProperty(key, offset) {
      if (keys.at(-1)?.has(key)) refuse(placeIn(source, offset), `the key ${quote(key)} is given twice. Keep one.`);
      keys.at(-1)?.add(key);
    },
    onLiteralValue(value: unknown, offset) {
      if (typeof value === 'string' && value.includes('\ufffd'))
        refuse(
          placeIn(source, offset),
          `${quote(value)} has a character of an unknown code page. Save the file as UTF-8.`,
        );
    },
  });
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

    const cause = printParseErrorCode(error)
      .replace(/(?<=.)[A-Z]/g, (capital) => ` ${capital}`)
      .toLowerCase();
    const found = length > 0 ? quote(source.slice(offset, offset + length)) : 'the end';
    refuse(
      placeIn(source, offset),
      `${cause} at ${found}. An experiment is JSON, with keys and names in double quotes.`,
    );
  }
  return value;
}

/** Of a saved result it gives the experiment. */
export function parseExperiment(source: string): unknown {
  const value = parseJson(source);
  if (looksLikeResult(value)) return value.experiment;
  checkUnambiguous(source);
  return value;
}
