import { html, nothing, type TemplateResult } from 'lit';
import { guard } from 'lit/directives/guard.js';
import type { Draft } from '../experiment/edit.ts';
import type { Result } from '../experiment/format.ts';
import { formatJson } from '../experiment/json.ts';
import { prepare, type Prepared } from '../experiment/prepare.ts';
import { canRunLonger, withSamplesTimes } from '../experiment/result.ts';
import { parseExperiment } from '../experiment/text.ts';
import { longForm } from '../options/component.ts';
import { InputError, type Problem } from '../options/errors.ts';
import { isRecord } from '../options/fields.ts';
import { compact, duration, grouped } from '../presentation/numbers.ts';
import type { WordFormat } from '../report/word-list.ts';
import { costLeft } from '../run/progress.ts';
import { sum } from '../theory/integers.ts';
import { recordAddress } from './address.ts';
import { archive } from './archive.ts';
import { download } from './download.ts';
import { PageElement } from './element.ts';
import { resultView } from './results.ts';
import { Session } from './session.ts';

/** A job of more operations takes minutes on a modest GPU, so one that comes from outside asks first. */
const LONG_COST = 3e11;
const CHECKPOINT_MILLISECONDS = 1000;
const LONGER = 4;

function summary({ complete, curves }: Result): string {
  const [samples, seconds] = [sum(curves.map((curve) => curve.samples)), sum(curves.map((curve) => curve.seconds))];
  const state = complete ? 'Done' : 'Stopped';
  return samples === 0
    ? state
    : `${state} · ${grouped(samples)} ${curves[0].unit} in ${duration(seconds)} · ${compact(samples / seconds)} ${curves[0].unit}/s`;
}

/** What to show and ask about before an experiment from outside is run; nothing if it may just run. */
function cautionFor({ curves }: Prepared): TemplateResult | undefined {
  const sources = new Set(
    curves.flatMap(({ link }) => link.reductions.flatMap(({ userCode }) => userCode?.source ?? [])),
  );
  const cost = sum(curves.map(({ measurement }) => costLeft(measurement)));
  if (sources.size === 0 && cost <= LONG_COST) return undefined;
  const samples = sum(
    curves.flatMap(({ measurement }) => measurement.parts.map(({ job, frames }) => frames * job.samplesPerFrame)),
  );
  return html`${cost > LONG_COST ? html`<p>This is a long job: up to ${compact(samples)} ${curves[0].measurement.unit}.</p>` : nothing}
  ${sources.size > 0 ? html`<p>This experiment brings code of its own, which would run on your GPU:</p>` : nothing}
  ${[...sources].map((source) => html`<pre tabindex="0">${source}</pre>`)}`;
}

/** A view that edits one experiment, runs it, and keeps it in the address and its results in the archive. */
export abstract class ExperimentView extends PageElement {
  protected abstract readonly view: string;
  protected abstract draft: Draft;
  protected readonly session = new Session(this);
  /** The draft as text, where that has run ahead of it and is no experiment. */
  protected brokenSource?: string;
  protected problems: readonly Problem[] = [];
  protected result?: Result;
  private caution?: TemplateResult;
  private storageFailure?: string;
  /** The archive's key for `result`. */
  private resultKey?: string;

  /** The experiment, for the address. */
  get experiment(): string {
    return JSON.stringify(this.draft);
  }

  /** Takes an experiment from outside. Its stored result is shown, and an unfinished one goes on. */
  async open(source: string, trusted = false): Promise<void> {
    this.session.abandon();
    const prepared = this.edit(source);
    const key = this.experiment;
    this.result = undefined;
    if (!prepared) return;
    const stored = (await archive.find(key))?.result;
    if (key !== this.experiment) return;
    if (stored) this.show(stored, key);
    this.caution = trusted || stored?.complete ? undefined : cautionFor(prepared);
    this.requestUpdate();
    if (!this.caution && !stored?.complete) void this.start(undefined, false);
  }

  protected show(result: Result, key: string): void {
    [this.result, this.resultKey] = [result, key];
    this.session.status = summary(result);
    this.session.fraction = Number(result.complete);
    this.requestUpdate();
  }

  protected edit(source: string | Draft): Prepared | undefined {
    [this.problems, this.caution, this.brokenSource] = [[], undefined, typeof source === 'string' ? source : undefined];
    this.requestUpdate();
    try {
      const draft = typeof source === 'string' ? parseExperiment(source) : source;
      if (isRecord(draft)) [this.draft, this.brokenSource] = [draft, undefined];
      return prepare(draft);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      this.problems = error.problems;
      return undefined;
    }
  }

  /** Runs the draft. If `resuming`, what an unfinished run of it has counted is kept. */
  protected async start(longer?: Result, recorded = true, resuming = true): Promise<void> {
    if (this.problems.length > 0) return;
    const key = this.experiment;
    const { draft } = this;
    this.caution = undefined;
    if (recorded) recordAddress({ view: this.view, experiment: key });
    const earlier = this.resultKey === key ? this.result : (await archive.find(key))?.result;
    const resume = longer ?? (!resuming || earlier?.complete || earlier?.shard ? undefined : earlier);
    let savedAt = performance.now();
    const keep = (result: Result, final: boolean): void => {
      [this.result, this.resultKey] = [result, key];
      // A stored whole result stays until the new one is whole too.
      if (result.curves.length === 0 || (earlier?.complete && !result.complete)) return;
      if (!final && performance.now() < savedAt + CHECKPOINT_MILLISECONDS) return;
      savedAt = performance.now();
      archive.save(key, result).then(
        () => final && this.archived(),
        (error: unknown) => {
          this.storageFailure = `This browser could not keep the result: ${String(error)}. Save it as JSON.`;
          this.requestUpdate();
        },
      );
    };
    await this.session.perform({
      start: (engine, listener) => engine.run(listener, draft, resume),
      onUpdate: ({ result }) => result && keep(result, false),
      onEnd: (result) => (keep(result, true), summary(result)),
    });
  }

  protected archived(): void {
    this.requestUpdate();
  }

  /** Sets options of the measure, as a click on a plot or an offer does, and runs. */
  protected changeMeasure(options: object): void {
    this.edit({ ...this.draft, measure: { ...longForm(this.draft.measure ?? 'ccdf'), ...options } });
    void this.start();
  }

  /** The buttons, any message, and the result. `elsewhere` are the problems that no field shows. */
  protected output(
    shown: Result | undefined,
    elsewhere: readonly Problem[],
    controls: unknown = nothing,
  ): TemplateResult {
    const { result, caution, storageFailure } = this;
    const own = this.resultKey === this.experiment && !this.session.running ? result : undefined;
    const runLonger = (): void => {
      if (own && this.edit(withSamplesTimes(own.experiment, LONGER))) void this.start(own);
    };
    const buttons = html`<button class="primary" type="button" @click=${() => this.start()}>
        ${own?.complete === false ? 'Continue' : 'Run'}
      </button>
      ${
        result && canRunLonger(result.experiment) && own?.complete !== false
          ? html`<button
              type="button"
              title="Adds to these samples, up to ${LONGER} times as many"
              ?disabled=${!own}
              @click=${runLonger}
            >
              Run longer
            </button>`
          : nothing
      }`;
    const actions = {
      changeMeasure: (options: object) => this.changeMeasure(options),
      saveWords: (format: WordFormat) => this.saveWords(format),
    };
    return html`${this.session.bar(buttons)}
    ${elsewhere.length > 0 ? html`<p class="problem" role="alert">${new InputError(elsewhere).message}</p>` : nothing}
    ${storageFailure ? html`<p class="notice">${storageFailure}</p>` : nothing}
    ${
      caution
        ? html`<div class="caution" role="status">
            ${caution}
            <p>Nothing runs until you choose Run.</p>
          </div>`
        : nothing
    }
    ${controls} ${guard([shown], () => (shown ? resultView(shown, actions) : nothing))}`;
  }

  protected get source(): string {
    return this.brokenSource ?? formatJson(this.draft);
  }

  private saveWords(format: WordFormat): void {
    const { experiment } = this.result ?? { experiment: this.draft };
    void this.session.perform({
      start: (engine, listener) => engine.words(listener, experiment, format),
      onEnd({ complete, file }) {
        download(`codebook${complete ? '' : '-incomplete'}.${format}`, file);
        return complete ? 'Done' : 'Stopped';
      },
    });
  }
}
