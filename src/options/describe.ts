import { z } from 'zod';
import type { Fields } from './fields.ts';
import type { ArrayShape } from './arrays.ts';

/** An option, as a form, a command's help or a reference table needs it. */
export interface OptionInfo {
  readonly name: string;
  readonly help: string;
  readonly kind: 'number' | 'flag' | 'choice' | 'list' | 'text' | 'json';
  readonly default?: unknown;
  readonly choices?: readonly string[];
  readonly range?: readonly [number, number];
  /** Of an option that a file of numbers can give. */
  readonly arrayShape?: ArrayShape;
}

const KINDS: Readonly<Record<string, OptionInfo['kind']>> = {
  integer: 'number',
  number: 'number',
  boolean: 'flag',
  array: 'list',
};

export function describeOptions(fields: Fields): OptionInfo[] {
  return Object.entries(fields).map(([name, field]) => {
    const {
      type,
      description = '',
      enum: choices,
      minimum,
      maximum,
      contentMediaType,
      arrayShape,
    } = z.toJSONSchema(field, { unrepresentable: 'any' });
    return {
      name,
      help: description,
      kind: contentMediaType ? 'json' : choices ? 'choice' : (KINDS[String(type)] ?? 'text'),
      default: field.safeParse(undefined).data,
      arrayShape: arrayShape as ArrayShape | undefined,
      choices: choices?.map(String),
      range: minimum === undefined || maximum === undefined ? undefined : [minimum, maximum],
    };
  });
}

/** A value as a user would type it in a field or after a flag. */
export function typed(value: unknown): string {
  if (Array.isArray(value)) return value.map(typed).join(', ');
  if (typeof value === 'object') return JSON.stringify(value);
  if (typeof value === 'string' || typeof value === 'boolean') return String(value);
  if (typeof value !== 'number') return '';
  const exponential = value.toExponential().replace('+', '');
  return exponential.length < String(value).length - 1 || (value > 0 && value < 0.01) ? exponential : String(value);
}
