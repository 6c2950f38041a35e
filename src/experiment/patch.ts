// Changes the text of an experiment where its values have changed, and leaves its comments and its layout as they were.
import { applyEdits, createScanner, findNodeAtLocation, modify, parseTree, type JSONPath } from 'jsonc-parser';
import { areEqual, isRecord } from '../options/fields.ts';
import { formatJson } from './json.ts';

/** The library's own removal takes the comments beside a member too. */
function without(text: string, path: JSONPath): string {
  const tree = parseTree(text, [], { allowTrailingComma: true });
  const value = tree && findNodeAtLocation(tree, path);
  const member = value?.parent?.type === 'property' ? value.parent : value;
  if (!member) return text;
  const siblings = member.parent?.children ?? [];
  const commaAfter = ({ offset, length }: typeof member): number[] => {
    const scanner = createScanner(text, true);
    scanner.setPosition(offset + length);
    scanner.scan();
    return text[scanner.getTokenOffset()] === ',' ? [scanner.getTokenOffset()] : [];
  };
  const earlier = siblings.slice(0, siblings.indexOf(member)).slice(-1);
  const commas = [member, ...earlier].flatMap(commaAfter).slice(0, 1);
  // A line comment keeps the line break that ends it.
  const before = text.slice(0, member.offset);
  const start = /\/\/[^\n]*\s*$/.test(before) ? member.offset : before.trimEnd().length;
  return applyEdits(text, [
    { offset: start, length: member.offset + member.length - start, content: '' },
    ...commas.map((offset) => ({ offset, length: 1, content: '' })),
  ]);
}

function withValue(text: string, path: JSONPath, value: unknown, isArrayInsertion = false): string {
  const formattingOptions = { insertSpaces: true, tabSize: 2, keepLines: true };
  return applyEdits(text, modify(text, path, value, { formattingOptions, isArrayInsertion }));
}

function patchedAt(text: string, path: JSONPath, before: unknown, after: unknown): string {
  if (areEqual(before, after)) return text;
  if (after === undefined) return without(text, path);
  if (isRecord(before) && isRecord(after))
    return Object.keys({ ...before, ...after }).reduce(
      (own, key) => patchedAt(own, [...path, key], before[key], after[key]),
      text,
    );
  if (!Array.isArray(before) || !Array.isArray(after) || !after.some(isRecord)) return withValue(text, path, after);
  if (before.length === after.length)
    return after.reduce<string>((own, item, i) => patchedAt(own, [...path, i], before[i], item), text);
  // One item was added or removed.
  const [shorter, longer] = [before, after].sort((a, b) => a.length - b.length);
  const place = longer.findIndex((item, i) => !areEqual(item, shorter[i]));
  if (!areEqual(longer.toSpliced(place, 1), shorter)) return withValue(text, path, after);
  return longer === before ? without(text, [...path, place]) : withValue(text, [...path, place], after[place], true);
}

/** `before` is the value of `text`. */
export function patched(text: string, before: unknown, after: unknown): string {
  return text === formatJson(before) ? formatJson(after) : patchedAt(text, [], before, after);
}
