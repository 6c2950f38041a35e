import { html, nothing, type TemplateResult } from 'lit';
import { guard } from 'lit/directives/guard.js';
import type { Result } from '../../experiment/format.ts';
import { report } from '../../report/report.ts';
import { reproductionReport } from '../../report/reproduction.ts';
import { studies } from '../../studies/index.ts';
import { recordedClaims, type StudyRecord } from '../../studies/record.ts';
import type { Reproduction } from '../../studies/reproduce.ts';
import type { Study } from '../../studies/study.ts';
import { hashOf } from '../address.ts';
import { PageElement } from '../element.ts';
import { valueOf } from '../form.ts';
import { pictureView } from '../gallery/picture.ts';
import { provenance, recordOf, verdictBar } from '../papers/records.ts';
import { figuresView, notesView, tableView } from '../results.ts';
import { Session } from '../session.ts';

/** A table of many cells draws on more experiments than are worth plotting. */
const MOST_PLOTTED = 4;

function placesOf({ claims }: Study): string[] {
  return [...new Set(claims.map(({ where }) => where))];
}

function titleOf({ citation }: Study): string {
  return /"(.*)"/.exec(citation)?.[1] ?? citation;
}

/** The papers: each one's stored verdicts, and any figure or table run again. */
export class PapersView extends PageElement {
  private readonly session = new Session(this);
  private records: readonly StudyRecord[] = [];
  /** Absent while all papers are shown. */
  private study?: number;
  private place?: string;
  private quick = true;
  private finished: readonly Result[] = [];
  private live?: Result;
  private reproduction?: Reproduction;

  protected override firstUpdated(): void {
    void Promise.all(studies.map(recordOf)).then((records) => {
      this.records = records;
      this.requestUpdate();
    });
  }

  protected override render(): TemplateResult {
    if (this.study === undefined) return this.overview();
    const study = studies[this.study];
    const button = (place: string, text: string): TemplateResult =>
      html`<button type="button" aria-pressed=${place === this.place} @click=${() => this.start(place)}>
        ${text}
      </button>`;
    return html`<div class="panel">
        <div class="buttons">
          <button type="button" @click=${() => this.choose(undefined)}>All papers</button>
          ${this.place ? html`<button type="button" @click=${() => this.choose(this.study)}>Stored verdicts</button>` : nothing}
        </div>
        <p>${study.citation}</p>
        <section>
          <h2>Check its claims again</h2>
          <div class="buttons">${placesOf(study).map((place) => button(place, place))}</div>
          <label
            ><input
              type="checkbox"
              .checked=${this.quick}
              @change=${(event: Event) => (this.quick = valueOf(event) === 'true')}
            />
            Quick: a tenth of the samples</label
          >
        </section>
        <section>
          <h2>Or draw one experiment</h2>
          <div class="stack">
            ${study.figures.map(({ name, experiment }) => button(name, experiment.title ?? name))}
          </div>
        </section>
      </div>
      <div class="output">${this.place ? this.output(this.place) : this.stored(study, this.records[this.study])}</div>`;
  }

  private overview(): TemplateResult {
    const card = (record: StudyRecord, index: number): TemplateResult => {
      const study = studies[index];
      const first = placesOf(study).find((place) => place.startsWith('Fig')) ?? placesOf(study)[0];
      return html`<li class="card">
        ${pictureView(study.name)}
        <h2>${titleOf(study)}</h2>
        ${verdictBar(record.claims)} <small>${provenance(record)}</small>
        <div class="buttons">
          <button type="button" aria-label="Verdicts of ${study.name}" @click=${() => this.choose(index)}>
            Verdicts
          </button>
          <button
            type="button"
            aria-label="Check ${first} of ${study.name}"
            @click=${() => (this.choose(index), this.start(first))}
          >
            Check ${first}
          </button>
        </div>
      </li>`;
    };
    return html`<div class="output wide">
      <p>
        Crestlab runs the experiments of five papers, and judges each claim twice: against the paper, and against an
        independent program.
      </p>
      <ul class="cards papers" aria-label="Papers">
        ${this.records.map(card)}
      </ul>
    </div>`;
  }

  private stored(study: Study, record: StudyRecord): TemplateResult {
    const section = (place: string): TemplateResult => {
      const claims = reproductionReport({ claims: recordedClaims(study, record, place) });
      return html`<li class="card claims">
        <div class="buttons">
          <h2>${place}</h2>
          <button type="button" aria-label="Run ${place} again" @click=${() => this.start(place)}>Run again</button>
        </div>
        ${verdictBar(record.claims.filter(({ where }) => where === place))}
        <details>
          <summary>Each claim of ${place}</summary>
          ${claims.tables.map(tableView)} ${notesView(claims)}
        </details>
      </li>`;
    };
    return html`<p>${provenance(record)}.</p>
      <ul class="cards places" aria-label="Figures and tables">
        ${guard([record], () => placesOf(study).map(section))}
      </ul>`;
  }

  private choose(study: number | undefined): void {
    this.session.abandon();
    [this.study, this.place] = [study, undefined];
    scrollTo(0, 0);
    // The button that had the focus is gone.
    void this.updateComplete.then(() => this.querySelector('button')?.focus({ preventScroll: true }));
  }

  private output(place: string): TemplateResult {
    const { reproduction, finished, live } = this;
    const claims = reproduction?.claims.length ? reproductionReport(reproduction) : undefined;
    const figureOf = (result: Result): TemplateResult => {
      const shown = report(result);
      const pick = ({ detail }: CustomEvent<object>): void => {
        const experiment = { ...result.experiment, measure: { ...(result.experiment.measure as object), ...detail } };
        location.hash = hashOf({ view: 'workbench', experiment: JSON.stringify(experiment) });
      };
      return html`<div class="result" @pick=${pick}>
        ${figuresView(shown)} ${claims || result === live ? nothing : shown.tables.slice(0, 1).map(tableView)}
        <a href=${hashOf({ view: 'workbench', experiment: JSON.stringify(result.experiment) })}
          >Open in the workbench</a
        >
      </div>`;
    };
    const drawn = [...finished.slice(0, MOST_PLOTTED), ...(live ? [live] : [])];
    return html`${this.session.bar(html`<button type="button" class="primary" @click=${() => this.start(place)}>Run</button>`)}
      <div class="beside">
        ${claims ? html`<div class="result claims">${notesView(claims)} ${claims.tables.map(tableView)}</div>` : nothing}
        <div>${drawn.map((result) => guard([result, claims !== undefined], () => figureOf(result)))}</div>
      </div>`;
  }

  private start(place: string): void {
    [this.place, this.finished, this.live, this.reproduction] = [place, [], undefined, undefined];
    // On a narrow screen the output lies under the choices.
    if (matchMedia('(width < 800px)').matches) this.querySelector('.output')?.scrollIntoView();
    void this.session.perform({
      start: (engine, listener) => engine.reproduce(listener, this.study ?? 0, place, this.quick),
      onUpdate: ({ result, paperFigure }) => {
        this.live = paperFigure ? undefined : (result ?? this.live);
        if (paperFigure) this.finished = [...this.finished, paperFigure.result];
      },
      onEnd: (reproduction) => {
        this.reproduction = reproduction;
        return reproduction.complete ? 'Done' : 'Stopped';
      },
    });
  }
}

customElements.define('crestlab-papers', PapersView);
