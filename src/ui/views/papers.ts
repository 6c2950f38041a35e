import { html, nothing, type TemplateResult } from 'lit';
import { guard } from 'lit/directives/guard.js';
import type { Result } from '../../experiment/format.ts';
import { report } from '../../report/report.ts';
import { reproductionReport } from '../../report/reproduction.ts';
import { studies } from '../../studies/index.ts';
import type { Reproduction } from '../../studies/reproduce.ts';
import type { Study } from '../../studies/study.ts';
import { hashOf } from '../address.ts';
import { PageElement } from '../element.ts';
import { valueOf } from '../form.ts';
import { figuresView, notesView, tableView } from '../results.ts';
import { Session } from '../session.ts';

/** A table of many cells draws on more experiments than are worth plotting. */
const MOST_PLOTTED = 4;

function placesOf({ claims }: Study): string[] {
  return [...new Set(claims.map(({ where }) => where))];
}

/** The papers, figure by figure, with their claims beside Crestlab's. */
export class PapersView extends PageElement {
  private readonly session = new Session(this);
  private study = studies.findIndex(({ name }) => name === 'picr2002');
  private place?: string;
  private quick = true;
  private finished: readonly Result[] = [];
  private live?: Result;
  private reproduction?: Reproduction;

  protected override render(): TemplateResult {
    const study = studies[this.study];
    const choose = (event: Event): void => {
      this.session.abandon();
      [this.study, this.place, this.finished, this.live, this.reproduction] = [
        Number(valueOf(event)),
        undefined,
        [],
        undefined,
        undefined,
      ];
    };
    const button = (place: string, text: string): TemplateResult =>
      html`<button type="button" aria-pressed=${place === this.place} @click=${() => this.start(place)}>
        ${text}
      </button>`;
    return html`<div class="panel">
        <select aria-label="Paper" @change=${choose}>
          ${studies.map(({ name, citation }, i) => html`<option value=${i} ?selected=${i === this.study}>${name}: ${/"(.*)"/.exec(citation)?.[1]}</option>`)}
        </select>
        <p>${study.citation}</p>
        <section>
          <h2>Check its claims</h2>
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
      <div class="output">${this.place ? this.output(this.place) : this.welcome(study)}</div>`;
  }

  private welcome(study: Study): TemplateResult {
    const first = placesOf(study).find((place) => place.startsWith('Fig')) ?? placesOf(study)[0];
    return html`<div class="empty">
      <p>
        Choose a figure or a table. Crestlab runs the experiments behind it, and judges what it finds twice: against the
        paper, and against an independent computation.
      </p>
      <button type="button" class="primary" @click=${() => this.start(first)}>Check ${first}</button>
    </div>`;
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
      start: (engine, listener) => engine.reproduce(listener, this.study, place, this.quick),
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
