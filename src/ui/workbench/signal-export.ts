import { html, type TemplateResult } from 'lit';
import type { Draft } from '../../experiment/edit.ts';
import { download } from '../download.ts';
import type { Session } from '../session.ts';

const EXTENSIONS = ['sigmf', 'cf32', 'cf64', 'cs16', 'cs8', 'cu8', 'wav', 'npy', 'mat', 'csv'];

/** The controls that save the transmitted signal of a link. */
export function signalExport({ title, seed, link }: Draft, session: Session): TemplateResult {
  const save = (event: Event): void => {
    const fields =
      (event.target as HTMLElement).closest('details')?.querySelectorAll<HTMLInputElement>('input, select') ?? [];
    const [symbols, extension] = [...fields].map(({ value }) => value);
    void session.perform({
      start: (engine) => engine.signal({ title, seed, link } as Draft, `crestlab.${extension}`, Number(symbols)),
      onEnd({ complete, files, scale }) {
        for (const file of files) download(file.name, file);
        if (!complete) return 'Stopped';
        return scale ? `Saved, scaled by ${scale.toPrecision(7)} so that nothing clips` : 'Saved';
      },
    });
  };
  return html`<details>
    <summary>Export the signal</summary>
    <div class="buttons">
      <label>Symbols <input aria-label="Symbols to export" size="7" value="100" /></label>
      <select aria-label="Format of the signal">
        ${EXTENSIONS.map((extension) => html`<option>${extension}</option>`)}
      </select>
      <button type="button" @click=${save}>Save signal</button>
    </div>
  </details>`;
}
