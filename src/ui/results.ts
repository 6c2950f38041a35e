import { html, nothing, type TemplateResult } from 'lit';
import type { Result } from '../experiment/format.ts';
import { formatJson } from '../experiment/text.ts';
import { toCsv } from '../report/csv.ts';
import { report } from '../report/report.ts';
import { toSvg } from '../report/svg.ts';
import type { Table } from '../report/view.ts';
import { WORD_FORMATS, type WordFormat } from '../report/word-list.ts';
import { download } from './download.ts';
import './plot.ts';

const EXPORTS = [
  { extension: 'csv', type: 'text/csv', write: toCsv },
  { extension: 'json', type: 'application/json', write: (result: Result): string => formatJson(result) },
  { extension: 'svg', type: 'image/svg+xml', write: toSvg },
];

function tableView({ title, columns, rows }: Table): TemplateResult {
  const row = ([name, ...cells]: readonly string[]): TemplateResult =>
    html`<tr>
      <th scope="row">${name}</th>
      ${cells.map((cell) => html`<td>${cell}</td>`)}
    </tr>`;
  return html`<div class="table" tabindex="0" role="region" aria-label=${title}>
    <table>
      <caption>
        ${title}
      </caption>
      <thead>
        <tr>
          ${columns.map((column) => html`<th scope="col">${column}</th>`)}
        </tr>
      </thead>
      <tbody>
        ${rows.map(row)}
      </tbody>
    </table>
  </div>`;
}

export function resultView(result: Result, saveWords: (format: WordFormat) => void): TemplateResult {
  const { figures, tables, notes } = report(result);
  return html`${figures.map((figure) => html`<crestlab-plot .figure=${figure}></crestlab-plot>`)}
    ${tables.map(tableView)}
    <footer>
      <div>${notes.map((note) => html`<p>${note}</p>`)}</div>
      <div class="exports">
        Save
        ${EXPORTS.map(
          (format) =>
            html`<button
              type="button"
              @click=${() => download(`crestlab.${format.extension}`, new Blob([format.write(result)], { type: format.type }))}
            >
              ${format.extension.toUpperCase()}
            </button>`,
        )}
      </div>
      ${
        result.experiment.measure.type === 'codebook'
          ? html`<div class="exports">
              Save every word
              ${WORD_FORMATS.map((format) => html`<button type="button" aria-label="Every word as ${format.toUpperCase()}" @click=${() => saveWords(format)}>${format.toUpperCase()}</button>`)}
            </div>`
          : nothing
      }
    </footer>`;
}
