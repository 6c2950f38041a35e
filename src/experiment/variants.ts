import { longForm } from '../options/component.ts';
import { refuse } from '../options/errors.ts';
import { isRecord } from '../options/fields.ts';
import { quote } from '../options/phrases.ts';
import { areSynonyms } from '../options/synonyms.ts';
import { product } from '../theory/integers.ts';

export const MAX_CURVES = 4096;

type Written = Readonly<Record<string, unknown>>;

export interface WrittenCurve {
  readonly label?: string;
  readonly link?: Written;
}

/** The link of one curve, not yet checked, and the swept values that went into it. */
export interface Variant {
  readonly label?: string;
  readonly link: Written;
  readonly swept: Written;
}

/** A block of the same type, or of none, changes the options that it names. Anything else replaces the block. */
function overrideBlock(base: unknown, override: unknown): unknown {
  if (base === undefined || Array.isArray(base) || !isRecord(override)) return override;
  const { type } = longForm(base);
  const same = typeof override.type !== 'string' || typeof type !== 'string' || areSynonyms(type, override.type);
  return same ? { ...longForm(base), ...override } : override;
}

export function overrideLink(base: Written, override: Written = {}): Written {
  const changed = Object.entries(override).map(([slot, block]) => [slot, overrideBlock(base[slot], block)] as const);
  return { ...base, ...Object.fromEntries(changed) };
}

function withValue(node: unknown, keys: readonly string[], value: unknown, path: string): unknown {
  if (keys.length === 0) return overrideBlock(node, isRecord(node) && !('type' in node) ? longForm(value) : value);
  const [key, ...rest] = keys;
  if (!Array.isArray(node) && !/^\d+$/.test(key)) {
    const record = node === undefined ? {} : longForm(node);
    return { ...record, [key]: withValue(Object.hasOwn(record, key) ? record[key] : undefined, rest, value, path) };
  }
  const items: unknown[] = Array.isArray(node) ? node : node === undefined ? [] : [node];
  if (items.length === 1 && !/^\d+$/.test(key)) return [withValue(items[0], keys, value, path)];
  if (!(Number(key) < items.length)) {
    refuse(
      `sweep.${path}`,
      `${quote(key)} is no place in a list of ${items.length}. Places count from 0, as in "reduction.0.mu".`,
    );
  }
  return items.with(Number(key), withValue(items[Number(key)], rest, value, path));
}

function pathKeys(path: string): string[] {
  const keys = path.split(/[.[\]]+/).filter(Boolean);
  const inLink = keys[0] === 'link' ? keys.slice(1) : keys;
  if (inLink.length === 0 || inLink.length > 4 || inLink[0] === 'measure') {
    refuse('sweep', `${quote(path)} is not a path into the link. Write one like "waveform.subcarriers".`);
  }
  return inLink;
}

function sweptLabel(path: string, value: unknown): string {
  const [name] = pathKeys(path).slice(-1);
  if (isRecord(value) || Array.isArray(value)) return `${name} = ${JSON.stringify(value)}`;
  return `${name === 'subcarriers' ? 'N' : name} = ${String(value)}`;
}

/** Every curve at every combination of the swept values. The last path changes fastest. */
export function expandVariants(
  link: Written,
  curves: readonly WrittenCurve[] = [{}],
  sweep: Readonly<Record<string, readonly unknown[]>> = {},
): Variant[] {
  const count = curves.length * product(Object.values(sweep).map(({ length }) => length));
  if (count > MAX_CURVES) refuse('sweep', `this makes ${count} curves. Split it into runs of at most ${MAX_CURVES}.`);

  let variants = curves.map((curve, index): Variant => ({
    label: curve.label ?? (curves.length > 1 ? `Curve ${index + 1}` : undefined),
    link: overrideLink(link, curve.link),
    swept: {},
  }));
  for (const [path, values] of Object.entries(sweep)) {
    variants = variants.flatMap((variant) =>
      values.map((value) => ({
        label: [variant.label, sweptLabel(path, value)].filter(Boolean).join(', '),
        link: withValue(variant.link, pathKeys(path), value, path) as Written,
        swept: { ...variant.swept, [path]: value },
      })),
    );
  }
  return variants;
}
