import { z } from 'zod';
import { areEqual } from './fields.ts';

/** Where an option stands in a form and in a command's help. Register it last, after `describe`. */
interface Prominence {
  /** The option is shown first, as one that people often change. By default the required options are, and then a block's first. */
  readonly leading?: true;
  /** Whether it has any effect, given the other options of its block. Those may be as a user typed them. */
  readonly applies?: (options: Readonly<Record<string, unknown>>) => boolean;
}

export const prominence = z.registry<Prominence>();

const LEADING = 3;

/** A block's options that apply, or are given all the same: the few to show at once, and the rest. */
export function byProminence(
  fields: Readonly<Record<string, z.ZodType>>,
  given: Readonly<Record<string, unknown>> = {},
): Record<'leading' | 'others', string[]> {
  const fallback = (name: string): unknown => fields[name].safeParse(undefined).data;
  const all = Object.keys(fields);
  const options = Object.fromEntries(all.map((name) => [name, given[name] ?? fallback(name)]));
  const isGiven = (name: string): boolean => !areEqual(options[name], fallback(name));
  const shown = all.filter((name) => isGiven(name) || (prominence.get(fields[name])?.applies?.(options) ?? true));
  const isRequired = (name: string): boolean => !fields[name].safeParse(undefined).success;
  const marked = shown.filter((name) => prominence.get(fields[name])?.leading ?? isRequired(name));
  const leading = new Set([...new Set([...marked, ...shown])].slice(0, Math.max(LEADING, marked.length)));
  return { leading: shown.filter((name) => leading.has(name)), others: shown.filter((name) => !leading.has(name)) };
}
