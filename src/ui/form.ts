import { html, nothing, type TemplateResult } from 'lit';
import { live } from 'lit/directives/live.js';
import { LIST_SLOT, slots } from '../blocks/link.ts';
import {
  methodsOf,
  optionOf,
  withMethods,
  withOption,
  withType,
  type BlockPath,
  type Draft,
} from '../experiment/edit.ts';
import { measures } from '../measures/index.ts';
import { describeOptions, typed, type OptionInfo } from '../options/describe.ts';
import { spelledLike, type Fields } from '../options/fields.ts';

interface Kind {
  readonly type: string;
  readonly help: string;
  readonly options: Fields;
}

export interface Editing {
  readonly draft: Draft;
  readonly change: (draft: Draft) => void;
}

/** `fftSize` as "FFT size". */
function heading(name: string): string {
  const words = name.replace(/[A-Z]/g, (capital) => ` ${capital.toLowerCase()}`);
  return words
    .replace(/\b(fft|dc|snr|mimo|llr|ber|par|picr|evm|aclr|wgsl)\b|^./g, (word) => word.toUpperCase())
    .replace(/ db$/, ' (dB)');
}

function valueOf(event: Event): string {
  const control = event.target as HTMLInputElement;
  return control.type === 'checkbox' ? String(control.checked) : control.value;
}

function select(choices: readonly string[], current: string, change: (value: string) => void): TemplateResult {
  const chosen = spelledLike(current, choices) ?? current;
  return html`<select @change=${(event: Event) => change(valueOf(event))}>
    ${[...new Set([...choices, chosen])].map((name) => html`<option .selected=${live(name === chosen)}>${name}</option>`)}
  </select>`;
}

function field({ draft, change }: Editing, path: BlockPath, info: OptionInfo): TemplateResult {
  const value = optionOf(draft, path, info.name);
  const set = (text: string): void => change(withOption(draft, path, info, text));
  const onChange = (event: Event): void => set(valueOf(event));
  const control = info.choices
    ? select(info.choices, typed(value ?? info.default), set)
    : info.kind === 'flag'
      ? html`<input type="checkbox" .checked=${live((value ?? info.default) === true)} @change=${onChange} />`
      : info.name === 'wgsl'
        ? html`<textarea
            rows="6"
            spellcheck="false"
            .value=${[value].flat().map(typed).join('\n')}
            @change=${onChange}
          ></textarea>`
        : html`<input .value=${typed(value)} placeholder=${typed(info.default) || 'automatic'} @change=${onChange} />`;
  return info.choices?.length === 1
    ? html``
    : html`<label title=${info.help}><span>${heading(info.name)}</span>${control}</label>`;
}

function block(editing: Editing, name: string, path: BlockPath, kinds: readonly Kind[]): TemplateResult {
  const types = kinds.map(({ type }) => type);
  const written = optionOf(editing.draft, path, 'type') ?? types[0];
  const kind = kinds.find(({ type }) => type === spelledLike([written].flat()[0], types));
  const retype = (type: string): void => {
    const options = Object.keys(kinds.find((candidate) => candidate.type === type)?.options ?? {});
    editing.change(withType(editing.draft, path, type, options));
  };
  return html`<section>
    <label class="block" title=${kind?.help ?? nothing}
      ><span>${heading(name)}</span>${select(types, typed(written), retype)}</label
    >
    ${describeOptions(kind?.options ?? {}).map((info) => field(editing, path, info))}
  </section>`;
}

/** A block for each reduction method, where "none" removes it, and then a choice of one more. */
function methodList({ draft, change }: Editing, kinds: readonly Kind[]): TemplateResult {
  const methods = methodsOf(draft);
  const listed = withMethods(draft, methods);
  const withNone = [{ type: 'none', help: 'No method', options: {} }, ...kinds];
  const rows = [...methods, 'none'].map((_, index) => {
    const path = ['link', LIST_SLOT, String(index)];
    const prune = (edited: Draft): void =>
      change(
        optionOf(edited, path, 'type') === 'none'
          ? withMethods(edited, methodsOf(edited).toSpliced(index, 1), index)
          : edited,
      );
    return block({ draft: listed, change: prune }, index === 0 ? LIST_SLOT : 'then', path, withNone);
  });
  return html`${rows}`;
}

/** A form made from the options of the blocks and the measures. */
export function experimentForm(editing: Editing): TemplateResult {
  return html`${Object.entries(slots).map(([slot, kinds]) => (slot === LIST_SLOT ? methodList(editing, kinds) : block(editing, slot, ['link', slot], kinds)))}
  ${block(editing, 'measure', ['measure'], measures)}`;
}
