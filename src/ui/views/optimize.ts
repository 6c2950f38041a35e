import { html, nothing, type TemplateResult } from 'lit';
import { guard } from 'lit/directives/guard.js';
import { convolutional } from '../../blocks/coding/convolutional/index.ts';
import { slots } from '../../blocks/slots.ts';
import { gridOptions } from '../../blocks/waveform/grid.ts';
import type { Draft } from '../../experiment/edit.ts';
import type { Result } from '../../experiment/format.ts';
import { compare } from '../../measures/compare/index.ts';
import { codeSearchSpecOf, searchOptions } from '../../optimize/spec.ts';
import type { Optimization } from '../../optimize/optimize.ts';
import { InputError, type Problem } from '../../options/errors.ts';
import { optimizationReport, verdictOf } from '../../report/optimization.ts';
import { report } from '../../report/report.ts';
import { PageElement } from '../element.ts';
import { fields, typeField } from '../form.ts';
import { figuresView, notesView, tableView } from '../results.ts';
import { Session } from '../session.ts';

/** The search for the convolutional code with the best net gain. */
export class OptimizeView extends PageElement {
  private readonly session = new Session(this);
  /** An experiment, with the search's own options under `search`. */
  private draft: Draft = {
    link: {
      code: { type: 'convolutional', generators: ['15', '15', '13', '17'] },
      modulation: { type: 'qpsk', labelling: 'natural' },
      waveform: { subcarriers: 64 },
    },
    measure: { type: 'compare', symbols: 4e4, frameErrors: 400 },
    search: { entrants: 3 },
  };
  private problems: readonly Problem[] = [];
  private live?: Result;
  private found?: Optimization;

  protected override render(): TemplateResult {
    const editing = { draft: this.draft, problems: new Set(this.problems), change: (draft: Draft) => this.edit(draft) };
    const form = html`<p>
        Reordering a code's generators keeps its distance, but changes which bits share a subcarrier, and so its peaks.
      </p>
      <section>
        ${fields(editing, ['link', 'code'], convolutional.options, ['generators'])}
        ${fields(editing, ['search'], searchOptions, Object.keys(searchOptions))}
      </section>
      <section>
        ${typeField(editing, 'modulation', ['link', 'modulation'], slots.modulation)}
        ${fields(editing, ['link', 'modulation'], slots.modulation[0].options, ['labelling'])}
        ${fields(editing, ['link', 'waveform'], gridOptions, ['subcarriers'])}
      </section>
      <section>${fields(editing, ['measure'], compare.options, ['weights', 'symbols', 'frameErrors'])}</section>`;
    return html`<div class="panel">${form}</div>
      <div class="output">
        ${this.session.bar(html`<button type="button" class="primary" @click=${() => this.start()}>Search</button>`)}
        ${editing.problems.size > 0 ? html`<p class="problem" role="alert">${new InputError([...editing.problems]).message}</p>` : nothing}
        ${guard([this.found, this.live], () => this.outcome())}
      </div>`;
  }

  private outcome(): TemplateResult {
    const { found, live } = this;
    if (found) {
      const shown = optimizationReport(found);
      return html`<div class="result">
        <p class="verdict">${verdictOf(found)}</p>
        ${figuresView(shown)} ${shown.tables.map(tableView)} ${notesView(shown)}
      </div>`;
    }
    if (live) return figuresView({ figures: report(live).figures.slice(0, 2) });
    return html`<p class="empty">
      Search screens codes by their distances and correlation, races the best on the GPU, and confirms the winner on a
      fresh seed.
    </p>`;
  }

  private edit(draft: Draft): void {
    const { search = {}, ...experiment } = draft;
    [this.draft, this.problems] = [draft, []];
    try {
      codeSearchSpecOf(experiment, search);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      this.problems = error.problems.map((problem) =>
        problem.path in searchOptions ? { ...problem, path: `search.${problem.path}` } : problem,
      );
    }
    this.requestUpdate();
  }

  private start(): void {
    const { search = {}, ...experiment } = this.draft;
    if (this.problems.length > 0) return;
    [this.found, this.live] = [undefined, undefined];
    void this.session.perform({
      start: (engine, listener) => engine.optimize(listener, experiment, search as object),
      onUpdate: ({ result }) => (this.live = result?.curves.length ? result : this.live),
      onEnd: (found) => {
        this.found = found;
        return found.complete ? 'Done' : 'Stopped';
      },
    });
  }
}

customElements.define('crestlab-optimize', OptimizeView);
