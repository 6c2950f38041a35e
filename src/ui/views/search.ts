import { html, type TemplateResult } from 'lit';
import { slots } from '../../blocks/slots.ts';
import { gridOptions } from '../../blocks/waveform/grid.ts';
import type { Draft } from '../../experiment/edit.ts';
import { codebook } from '../../measures/codebook/index.ts';
import { ExperimentView } from '../experiment-view.ts';
import { fields, typeField } from '../form.ts';

const ALPHABETS = slots.modulation.filter(({ type }) => ['bpsk', 'qpsk', '8psk'].includes(type));

/** The exhaustive search for words of low PAR and PICR. */
export class SearchView extends ExperimentView {
  protected readonly view = 'search';
  protected draft: Draft = {
    link: { modulation: 'bpsk', waveform: { subcarriers: 16 } },
    measure: { type: 'codebook', maxParDb: 4, maxPicrDb: -12, surface: true, best: 8 },
  };

  protected override render(): TemplateResult {
    const editing = {
      draft: this.draft,
      problems: new Set(this.problems),
      change: (draft: Draft) => void this.edit(draft),
    };
    const measure = (...names: string[]): TemplateResult => fields(editing, ['measure'], codebook.options, names);
    return html`<form
        class="panel"
        aria-label="Search"
        @submit=${(event: Event) => (event.preventDefault(), this.start())}
      >
        <p>Tries every word, and counts those whose peak (PAR) and interference (PICR) are both low.</p>
        <section>
          ${typeField(editing, 'modulation', ['link', 'modulation'], ALPHABETS)}
          ${fields(editing, ['link', 'waveform'], gridOptions, ['subcarriers', 'oversampling'])}
        </section>
        <section>${measure('maxParDb', 'maxPicrDb', 'frequencyOffset')}</section>
        <section>${measure('surface', 'wantedRate', 'best', 'rankBy', 'list', 'minDistance', 'metric')}</section>
        <button hidden aria-hidden="true" tabindex="-1">Apply</button>
      </form>
      <div class="output">${this.output(this.result, [...editing.problems])}</div>`;
  }
}

customElements.define('crestlab-search', SearchView);
