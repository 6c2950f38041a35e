import { isRecord } from '../options/fields.ts';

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
