import { html, nothing, type TemplateResult } from 'lit';
import { keyed } from 'lit/directives/keyed.js';
import { live } from 'lit/directives/live.js';
import { ref } from 'lit/directives/ref.js';
import { repeat } from 'lit/directives/repeat.js';
import type { ListSlot } from '../blocks/slots.ts';
import {
  methodsOf,
  optionOf,
  withMethods,
  withOption,
  withType,
  type BlockPath,
  type Draft,
} from '../experiment/edit.ts';
import { describeOptions, typed, type OptionInfo } from '../options/describe.ts';
import type { Problem } from '../options/errors.ts';
import { spelledLike, type Fields } from '../options/fields.ts';
import { byProminence } from '../options/prominence.ts';

export interface Kind {
  readonly type: string;
  readonly help: string;
  readonly options: Fields;
}

export interface Editing {
  readonly draft: Draft;
  readonly change: (draft: Draft) => void;
  /** A field takes its own out of the set, so that what is left can be shown elsewhere. */
  readonly problems: Set<Problem>;
}

/** `fftSize` as "FFT size". */
export function heading(name: string): string {
  const words = name.replace(/[A-Z]/g, (capital) => ` ${capital.toLowerCase()}`);
  return words
    .replace(/\b(fft|dc|snr|mimo|llr|ber|par|picr|evm|aclr|wgsl|rms|crc)\b|^./g, (word) => word.toUpperCase())
    .replace(/ db$/, ' (dB)')
    .replace(/ dbm$/, ' (dBm)')
    .replace(/ hz$/, ' (Hz)')
    .replace(/ ns$/, ' (ns)');
}

export function valueOf(event: Event): string {
  const control = event.target as HTMLInputElement;
  return control.type === 'checkbox' ? String(control.checked) : control.value;
}

/** The keys of a problem's path: `link.reduction[0].mu` as `link.reduction.0.mu.`. */
export function keysOf({ path }: Problem): string {
  return `${path.replace(/\[(\d+)\]/g, '.$1')}.`;
}

function row(
  editing: Editing,
  path: BlockPath,
  name: string,
  help: string,
  control: (id: string) => TemplateResult,
): TemplateResult {
  const own = [...editing.problems].filter((problem) => keysOf(problem).startsWith(`${path.join('.')}.`));
  for (const problem of own) editing.problems.delete(problem);
  const id = `help-${path.join('-')}`;
  return html`<div class="field">
    <label><span>${name}</span>${control(id)}</label>
    <small id=${id}>${help}</small>
    ${own.map(({ message }) => html`<p class="problem" role="alert">${message}</p>`)}
  </div>`;
}

function select(
  id: string,
  choices: readonly string[],
  current: string,
  change: (value: string) => void,
): TemplateResult {
  const chosen = spelledLike(current, choices) ?? current;
  return html`<select aria-describedby=${id} @change=${(event: Event) => change(valueOf(event))}>
    ${[...new Set([...choices, chosen])].map((name) => html`<option value=${name} .selected=${live(name === chosen)}>${name || 'automatic'}</option>`)}
  </select>`;
}

function field(editing: Editing, path: BlockPath, info: OptionInfo): TemplateResult {
  const { draft, change } = editing;
  const value = optionOf(draft, path, info.name);
  const set = (text: string): void => change(withOption(draft, path, info, text));
  const onChange = (event: Event): void => set(valueOf(event));
  const control = (id: string): TemplateResult => {
    if (info.choices)
      return select(
        id,
        info.default === undefined ? ['', ...info.choices] : info.choices,
        typed(value ?? info.default),
        set,
      );
    if (info.kind === 'flag')
      return html`<input
        type="checkbox"
        aria-describedby=${id}
        .checked=${live((value ?? info.default) === true)}
        @change=${onChange}
      />`;
    const json = info.kind === 'json';
    if (info.name === 'wgsl' || json)
      return html`<textarea
        rows=${json ? 2 : 8}
        spellcheck="false"
        aria-describedby=${id}
        .value=${json && typeof value === 'object' ? JSON.stringify(value) : [value].flat().map(typed).join('\n')}
        @change=${onChange}
      ></textarea>`;
    return html`<input
      aria-describedby=${id}
      .value=${typed(value)}
      placeholder=${typed(info.default) || 'not set'}
      @change=${onChange}
    />`;
  };
  return row(editing, [...path, info.name], heading(info.name), info.help, control);
}

/** Some of a kind's options, in the order named. */
export function fields(editing: Editing, path: BlockPath, options: Fields, names: readonly string[]): TemplateResult {
  const all = describeOptions(options);
  const named = names.flatMap((name) => all.filter((info) => info.name === name));
  const views = named.map((info) => [info.name, field(editing, path, info)] as const);
  // A field stays the same element while others come and go, so it keeps the focus.
  return html`${repeat(
    views,
    ([name]) => name,
    ([, view]) => view,
  )}`;
}

export function kindOf(draft: Draft, path: BlockPath, kinds: readonly Kind[]): Kind | undefined {
  const [written = kinds[0].type] = [optionOf(draft, path, 'type')].flat();
  return kinds.find(({ type }) => spelledLike(written, [type]));
}

export function typeField(editing: Editing, name: string, path: BlockPath, kinds: readonly Kind[]): TemplateResult {
  const retype = (type: string): void => {
    const options = Object.keys(kinds.find((candidate) => candidate.type === type)?.options ?? {});
    editing.change(withType(editing.draft, path, type, options));
  };
  const written = typed(optionOf(editing.draft, path, 'type') ?? kinds[0].type);
  const types = kinds.map(({ type }) => type);
  return row(editing, [...path, 'type'], heading(name), kindOf(editing.draft, path, kinds)?.help ?? '', (id) =>
    select(id, types, written, retype),
  );
}

/** A block's type, the options that people change most, and folded away the others that apply. */
export function blockForm(editing: Editing, name: string, path: BlockPath, kinds: readonly Kind[]): TemplateResult {
  const { type, options } = kindOf(editing.draft, path, kinds) ?? { options: {} };
  const given = Object.fromEntries(Object.keys(options).map((key) => [key, optionOf(editing.draft, path, key)]));
  const isFaulty = (key: string): boolean =>
    [...editing.problems].some((problem) => keysOf(problem).startsWith(`${[...path, key].join('.')}.`));
  const { leading, others } = byProminence(options, given);
  const [faulty, set] = [others.some(isFaulty), others.filter((key) => given[key] !== undefined)];
  const folded = html`<details class="more" ${ref((element) => faulty && element?.setAttribute('open', ''))}>
    <summary>More options${set.length > 0 ? html` <small>${set.map(heading).join(', ')}</small>` : nothing}</summary>
    <div class="block">${fields(editing, path, options, others)}</div>
  </details>`;
  return html`<div class="block">
    ${typeField(editing, name, path, kinds)} ${fields(editing, path, options, leading)}
    ${others.length > 0 ? keyed(`${path.join()} ${type ?? ''}`, folded) : nothing}
  </div>`;
}

/** A block for each method of a list, where "none" removes it, and then a choice of one more. */
export function methodList(editing: Editing, slot: ListSlot, kinds: readonly Kind[]): TemplateResult {
  const methods = methodsOf(editing.draft, slot);
  const withNone = [{ type: 'none', help: 'No method', options: {} }, ...kinds];
  const rows = [...methods, 'none'].map((_, index) => {
    const path = ['link', slot, String(index)];
    const change = (edited: Draft): void =>
      editing.change(
        optionOf(edited, path, 'type') === 'none'
          ? withMethods(edited, slot, methodsOf(edited, slot).toSpliced(index, 1), index)
          : edited,
      );
    return blockForm(
      { ...editing, draft: withMethods(editing.draft, slot, methods), change },
      index === 0 ? slot : 'then',
      path,
      withNone,
    );
  });
  return html`${rows}`;
}
