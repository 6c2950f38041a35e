import { html, LitElement, nothing, type TemplateResult } from 'lit';
import { guard } from 'lit/directives/guard.js';
import type { Draft } from '../experiment/edit.ts';
import { prepare } from '../experiment/prepare.ts';
import { formatJson, parseExperiment } from '../experiment/text.ts';
import { longForm } from '../options/component.ts';
import { InputError } from '../options/errors.ts';
import { isRecord } from '../options/fields.ts';
import { examples } from './examples.ts';
import { experimentForm } from './form.ts';
import { resultView } from './results.ts';
import { Session } from './session.ts';

/** The page: an experiment on the left, and its result on the right. */
export class CrestlabApp extends LitElement {
  private readonly session = new Session(this);
  private draft: Draft = examples[0];
  /** The draft as text. It runs ahead of the draft while it is not yet JSON. */
  private source = formatJson(this.draft);
  private problem?: string;

  protected override createRenderRoot(): HTMLElement {
    return this;
  }

  protected override firstUpdated(): void {
    this.start();
  }

  protected override render(): TemplateResult {
    const { result, failure } = this.session;
    const environment = result?.environment;
    const alert = this.problem ?? failure;
    return html`<header>
        <h1>Crestlab</h1>
        <p>The peaks of OFDM, and what lowering them costs</p>
        ${
          environment
            ? html`<p class="adapter">
                ${environment.backend === 'cpu' ? 'cpu backend' : 'WebGPU'} · ${environment.adapter}
              </p>`
            : nothing
        }
      </header>
      <main @pick=${(event: CustomEvent<object>) => this.pick(event.detail)}>
        ${this.runBar()} ${alert ? html`<p class="problem" role="alert">${alert}</p>` : nothing}
        ${environment?.notice ? html`<p class="notice">${environment.notice}</p>` : nothing}
        ${guard([result], () => (result ? resultView(result, (format) => void this.session.start(result.experiment, format)) : nothing))}
      </main>
      ${guard([this.draft, this.source], () => this.editor())}`;
  }

  private runBar(): TemplateResult {
    const { running, fraction, status } = this.session;
    return html`<div class="run">
      <button class="primary" form="experiment">Run</button>
      <button type="button" ?disabled=${!running} @click=${() => this.session.stop()}>Stop</button>
      <progress value=${fraction} aria-label="Progress"></progress>
      <span class="status">${status}</span>
    </div>`;
  }

  private editor(): TemplateResult {
    const submit = (event: Event): void => {
      event.preventDefault();
      this.start();
    };
    const open = (event: Event): void => {
      this.edit(formatJson(examples[(event.target as HTMLSelectElement).selectedIndex - 1]));
      (event.target as HTMLSelectElement).selectedIndex = 0;
      this.start();
    };
    const type = (event: Event): void => this.edit((event.target as HTMLTextAreaElement).value);
    return html`<form id="experiment" aria-label="Experiment" @submit=${submit}>
      <select aria-label="Open an example" @change=${open}>
        <option disabled selected>Open an example…</option>
        ${examples.map(({ title }) => html`<option>${title}</option>`)}
      </select>
      ${experimentForm({ draft: this.draft, change: (draft) => this.edit(formatJson({ ...draft, title: undefined })) })}
      <p class="hint">Several numbers in a field of the link, such as 64, 256, give a curve each.</p>
      <details>
        <summary>The experiment as JSON</summary>
        <textarea
          aria-label="The experiment as JSON"
          rows="18"
          spellcheck="false"
          .value=${this.source}
          @change=${type}
        ></textarea>
      </details>
    </form>`;
  }

  private edit(source: string): void {
    this.source = source;
    this.problem = undefined;
    try {
      const draft = parseExperiment(source);
      if (isRecord(draft)) this.draft = draft;
      prepare(draft);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      this.problem = error.message;
    }
    this.requestUpdate();
  }

  private pick(options: object): void {
    this.edit(formatJson({ ...this.draft, measure: { ...longForm(this.draft.measure), ...options } }));
    this.start();
  }

  private start(): void {
    if (!this.problem) void this.session.start(this.draft);
  }
}

customElements.define('crestlab-app', CrestlabApp);
