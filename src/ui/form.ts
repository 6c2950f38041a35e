import { html, nothing, type TemplateResult } from 'lit';
import { keyed } from 'lit/directives/keyed.js';
import { live } from 'lit/directives/live.js';
import { ref } from 'lit/directives/ref.js';
import { repeat } from 'lit/directives/repeat.js';
import type { ListSlot } from '../blocks/slots.ts';
import { methodsOf, optionOf, type BlockPath, type Draft } from '../experiment/edit.ts';
import { describeOptions, typed, type OptionInfo } from '../options/describe.ts';
import type { Problem } from '../options/errors.ts';
import { spelledLike, type Fields } from '../options/fields.ts';
import { byProminence } from '../options/prominence.ts';
import { range } from '../theory/integers.ts';
import { valueOf, committed } from './controls.ts';
import type { Editor } from './document/editor.ts';
import { alertView, heading } from './wording.ts';
import { summaryOfArray, arrayButtons } from './array-field.ts';

export interface Kind {
  readonly type: string;
  readonly help: string;
  readonly options: Fields;
}

/** The keys of a problem's path: `link.reduction[0].mu` as `link.reduction.0.mu.`. */
export function keysOf({ path }: Problem): string {
  return `${path.replace(/\[(\d+)\]/g, '.$1')}.`;
}

function row(
  editor: Editor,
  path: BlockPath,
  name: string,
  help: string,
  control: (id: string) => TemplateResult,
): TemplateResult {
  const exceptions = editor.exceptions(path.slice(0, -1), path[path.length - 1]);
  const own = [...editor.problems].filter((problem) => keysOf(problem).startsWith(`${path.join('.')}.`));
  for (const problem of own) editor.problems.delete(problem);
  const id = `help-${path.join('-')}`;
  return html`<div class="field">
    <label><span>${name}</span>${control(id)}</label>
    <small id=${id}>${help}</small>
    ${exceptions ? html`<small class="exceptions">${exceptions}</small>` : nothing}
    ${own.map(({ message }) => alertView(message))}
  </div>`;
}

export function select(
  id: string,
  choices: readonly string[],
  current: string,
  change: (value: string) => void,
  blank = 'automatic',
): TemplateResult {
  const chosen = spelledLike(current, choices) ?? current;
  return html`<select aria-describedby=${id} @change=${(event: Event) => change(valueOf(event))}>
    ${[...new Set([...choices, chosen])].map((name) => html`<option value=${name} .selected=${live(name === chosen)}>${name || blank}</option>`)}
  </select>`;
}

function field(editor: Editor, path: BlockPath, info: OptionInfo): TemplateResult {
  const value = editor.written(path, info.name);
  const set = (text: string): void => editor.set(path, info, text);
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
    const summary = summaryOfArray(value, info);
    if (summary) return html`<input aria-describedby=${id} readonly .value=${summary} />`;
    const json = info.kind === 'json';
    if (info.name === 'wgsl' || json)
      return html`<textarea
        rows=${json ? 2 : 8}
        spellcheck="false"
        aria-describedby=${id}
        .value=${committed(json && typeof value === 'object' ? JSON.stringify(value) : [value].flat().map(typed).join('\n'))}
        @change=${onChange}
      ></textarea>`;
    return html`<input
      aria-describedby=${id}
      .value=${committed(typed(value))}
      placeholder=${editor.used(path, info.name) || typed(info.default) || 'not set'}
      @change=${onChange}
    />`;
  };
  const own = row(editor, [...path, info.name], heading(info.name), info.help, control);
  return info.arrayShape ? html`${own}${arrayButtons(editor, path, info)}` : own;
}

/** Some of a kind's options, in the order named. */
export function fields(editor: Editor, path: BlockPath, options: Fields, names: readonly string[]): TemplateResult {
  const all = describeOptions(options);
  const named = names.flatMap((name) => all.filter((info) => info.name === name));
  const views = named.map((info) => [info.name, field(editor, path, info)] as const);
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

export function typeField(editor: Editor, name: string, path: BlockPath, kinds: readonly Kind[]): TemplateResult {
  const retype = (type: string): void => {
    const options = Object.keys(kinds.find((candidate) => candidate.type === type)?.options ?? {});
    editor.retype(path, type, options);
  };
  const written = typed(optionOf(editor.seen, path, 'type') ?? kinds[0].type);
  const types = kinds.map(({ type }) => type);
  return row(editor, [...path, 'type'], heading(name), kindOf(editor.seen, path, kinds)?.help ?? '', (id) =>
    select(id, types, written, retype),
  );
}

/** A block's type, the options that people change most, and folded away the others that apply. */
export function blockForm(editor: Editor, name: string, path: BlockPath, kinds: readonly Kind[]): TemplateResult {
  const { type, options } = kindOf(editor.seen, path, kinds) ?? { options: {} };
  const given = Object.fromEntries(Object.keys(options).map((key) => [key, optionOf(editor.seen, path, key)]));
  const isFaulty = (key: string): boolean =>
    [...editor.problems].some((problem) => keysOf(problem).startsWith(`${[...path, key].join('.')}.`));
  const { leading, others } = byProminence(options, given);
  const [faulty, set] = [others.some(isFaulty), others.filter((key) => given[key] !== undefined)];
  const folded = html`<details class="more" ${ref((element) => faulty && element?.setAttribute('open', ''))}>
    <summary>More options${set.length > 0 ? html` <small>${set.map(heading).join(', ')}</small>` : nothing}</summary>
    <div class="block">${fields(editor, path, options, others)}</div>
  </details>`;
  return html`<div class="block">
    ${typeField(editor, name, path, kinds)} ${fields(editor, path, options, leading)}
    ${others.length > 0 ? keyed(`${path.join()} ${type ?? ''}`, folded) : nothing}
  </div>`;
}

/** A block for each method of a list, where "none" removes it, and then a choice of one more. */
export function methodList(editor: Editor, slot: ListSlot, kinds: readonly Kind[]): TemplateResult {
  const withNone = [{ type: 'none', help: 'No method', options: {} }, ...kinds];
  const rows = range(methodsOf(editor.seen, slot).length + 1).map((index) =>
    blockForm(editor, index === 0 ? slot : 'then', ['link', slot, String(index)], withNone),
  );
  return html`${rows}`;
}
