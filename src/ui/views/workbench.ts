import { html, nothing, type TemplateResult } from 'lit';
import { concise } from '../../experiment/concise.ts';
import { valueAt, type Draft } from '../../experiment/edit.ts';
import { isResultOf, type Result } from '../../experiment/format.ts';
import { formatJson } from '../../experiment/json.ts';
import { experimentOf } from '../../experiment/migrations/layouts.ts';
import { PRESET_NAMES } from '../../experiment/presets.ts';
import { typed } from '../../options/describe.ts';
import { RAW_ENCODINGS } from '../../recordings/encoding.ts';
import { range } from '../../theory/integers.ts';
import { committed, valueOf } from '../controls.ts';
import { Editor } from '../document/editor.ts';
import { curvesOf, levelOf, seenIn, withSlot, withValue, type Scope } from '../document/edits.ts';
import { redraw } from '../element.ts';
import { ExperimentView } from '../experiment-view.ts';
import { isJsonFile, readJsonFile } from '../files.ts';
import { select } from '../form.ts';
import { askedView } from '../gallery/asked.ts';
import { engine } from '../jobs/engine.ts';
import { queue } from '../jobs/queue.ts';
import { digestsOf, leadOf, openRecordings, sourceFor } from '../recordings/open-files.ts';
import { digestsIn, entryFor } from '../runs.ts';
import { archive } from '../storage/archive.ts';
import { reopened, textOf } from '../storage/migrations.ts';
import { alertView, messageOf } from '../wording.ts';
import { chainView, stepForm } from '../workbench/chain.ts';
import { curveList } from '../workbench/curves.ts';
import { MeasuredAmplifier } from '../workbench/measured-amplifier.ts';
import { PastResults } from '../workbench/past.ts';
import { SignalExport } from '../workbench/signal-export.ts';
import { starters } from '../workbench/starters.ts';
import { weightSliders } from '../workbench/weights.ts';
import { backoffOptions } from '../../blocks/amplifier/amplifier.ts';
import { longForm } from '../../options/component.ts';

const SAMPLE_SYMBOLS = 1000;

/** Another amplifier, at the back-off of the one before unless it states its own. */
function withAmplifier(draft: Draft, scope: Scope, block: unknown): Draft {
  const [before, after] = [valueAt(seenIn(draft, scope), ['link', 'amplifier']), block].map(longForm);
  const { inputBackoffDb, outputBackoffDb } = Object.keys(backoffOptions).some((name) => name in after)
    ? after
    : before;
  return withSlot(draft, scope, 'amplifier', { ...after, inputBackoffDb, outputBackoffDb });
}

/** The link as a chain of blocks, the form of one of them, and the result. */
export class Workbench extends ExperimentView {
  /** The experiment of a first visit. Its size depends on the adapter, so it is absent until that is known. */
  openingExperiment?: Draft;
  private step = 'waveform';
  private scope: Scope;
  /** Counts the experiments that have taken the document's place. */
  private visits = 0;
  private curveCount = 0;
  /** What there is to say of the file that was opened last. */
  private fileNote?: string;
  private fileFailure?: string;
  private readonly signalExport = new SignalExport(this.document, () => this.address);
  private readonly past = new PastResults((entry) => {
    this.replaceExperiment(textOf(entry));
    this.showEntry(reopened(entry));
  });
  private readonly amplifier = new MeasuredAmplifier({
    address: () => this.address,
    amplifierSetter: () => {
      const { visits, scope } = this;
      const curves = curvesOf(this.document.draft).length;
      return (block) => {
        const fits = visits === this.visits && !this.document.broken && curvesOf(this.document.draft).length >= curves;
        if (fits) this.document.edit((draft) => withAmplifier(draft, scope, block));
        return fits;
      };
    },
  });

  constructor() {
    super('workbench');
  }

  /** Opens an experiment and runs it. One that is not `trusted` may ask first. */
  async visit(text: string, trusted = false): Promise<void> {
    this.replaceExperiment(text);
    await this.opened(false, trusted);
  }

  /** An experiment is run, a result is shown as it is, and any other file is a recording. A SigMF pair is two files. */
  async openFiles(files: readonly File[], title?: string): Promise<void> {
    const reading = `Reading ${leadOf(files).name}`;
    [this.fileNote, this.fileFailure] = [reading, undefined];
    redraw();
    try {
      const areJson = await Promise.all(files.map(isJsonFile));
      const [json, recordings] = [files.find((_, i) => areJson[i]), files.filter((_, i) => !areJson[i])];
      if (!json) await this.analyze(recordings, title);
      else {
        await openRecordings(recordings);
        const contents = await readJsonFile(json);
        if (typeof contents === 'string') await this.visit(contents);
        else this.openResult(contents);
      }
    } catch (error) {
      this.fileFailure = messageOf(error);
    }
    if (this.fileNote === reading) this.fileNote = undefined;
    redraw();
  }

  /** Writes a link's signal to a recording, and analyses that, for a user who has none at hand. */
  analyzeSignalOf({ title, link }: Draft): void {
    queue.add({
      key: 'sample recording',
      name: 'A sample recording',
      address: { view: 'examples' },
      start: () => engine.signal({ title, link } as Draft, 'sample.sigmf', { symbols: SAMPLE_SYMBOLS }),
      onEnd: ({ complete, files }) => void (complete && this.openFiles(files, String(title))),
    });
  }

  protected opening(): string | undefined {
    return this.openingExperiment && JSON.stringify(this.openingExperiment);
  }

  protected override opened(unasked: boolean, trusted?: boolean): Promise<void> {
    this.leaveExperiment();
    return super.opened(unasked, trusted);
  }

  protected override settle(): void {
    const { length } = curvesOf(this.document.draft);
    // A place in the list no longer means the same curve.
    if (length !== this.curveCount) this.scope = undefined;
    [this.curveCount, this.fileNote] = [length, undefined];
    super.settle();
  }

  protected override replaceExperiment(text: string): void {
    this.leaveExperiment();
    super.replaceExperiment(text);
  }

  protected override render(): TemplateResult {
    const { document } = this;
    const editor = new Editor(document, document.checked?.prepared, this.scope);
    const amplifying = this.step === 'amplifier';
    const choose = (changes: { step: string } | { scope: Scope }): void => {
      Object.assign(this, changes);
      redraw();
    };
    const form = html`<section>${this.headFields(editor)}</section>
      <section>${stepForm(editor, this.step)}</section>
      ${amplifying ? this.amplifier.render() : nothing}
      <section>
        <h2>Curves</h2>
        ${curveList(document, this.scope, (scope) => choose({ scope }))}
      </section>
      ${document.checked?.names.length ? nothing : this.signalExport.render(this.scope)}`;
    const shown = this.shown(this.past.overlays);
    const weigh = (weights: number[]): void => this.setMeasure({ weights }, 'weights');
    const above = html`${this.fileNote ? html`<p role="status">${this.fileNote}</p>` : nothing}
    ${alertView(this.fileFailure)} ${this.formatQuestion()} ${amplifying ? this.amplifier.renderFit() : nothing}
    ${askedView(document.draft, shown)}
    ${shown && !shown.stale && isResultOf(shown.result, 'compare') && shown.result.experiment.measure.netGain !== '3gpp' ? weightSliders(shown.result, weigh, () => document.endGesture()) : nothing}`;
    const top = starters(
      (text) => void this.visit(text, true),
      (files) => this.openFiles(files),
    );
    return html`${chainView(editor.seen, document.broken ? [] : document.problems, this.step, (step) => choose({ step }))}
      ${this.panel('Experiment', top, form, this.past.render(shown?.result))}
      <div class="output">${this.output(shown, [...editor.problems], above)}</div>`;
  }

  private leaveExperiment(): void {
    [this.scope, this.fileFailure] = [undefined, undefined];
    this.visits++;
  }

  private headFields({ seen }: Editor): TemplateResult {
    const { document, scope } = this;
    const setTitle = (event: Event): void =>
      document.edit((draft) => withValue(draft, ['title'], valueOf(event) || undefined));
    const setPreset = (preset: string): void =>
      document.edit((draft) => withSlot(draft, scope, 'preset', preset || undefined));
    return html`<div class="field">
        <label><span>Title</span><input .value=${committed(typed(seen.title))} @change=${setTitle} /></label>
      </div>
      <div class="field">
        <label
          ><span>Preset</span
          >${select('help-preset', ['', ...PRESET_NAMES], typed(valueAt(seen, ['link', 'preset'])), setPreset, 'none')}</label
        >
        <small id="help-preset">A standard's link, for all that is not set here</small>
      </div>`;
  }

  /** Asks for the sample type of a raw recording whose name does not give it. */
  private formatQuestion(): TemplateResult | typeof nothing {
    if (!this.job?.failure?.includes('names no format')) return nothing;
    const answer = (format: string): void => {
      this.document.edit((draft) => withValue(draft, ['link', 'source', 'format'], format));
      this.start();
    };
    return html`<div class="buttons">
      <span>Which type are its samples?</span>
      ${Object.keys(RAW_ENCODINGS).map((format) => html`<button type="button" @click=${() => answer(format)}>${format}</button>`)}
    </div>`;
  }

  private async analyze(files: readonly File[], title?: string): Promise<void> {
    const { name } = leadOf(files);
    const before = digestsOf([name])[name] ?? this.entry?.digests?.[name];
    await openRecordings(files);
    const [source, { draft, broken }] = [await sourceFor(name), this.document];
    const scopes = [undefined, ...range(curvesOf(draft).length)].filter(
      (scope) => !broken && valueAt(levelOf(draft, scope), ['link', 'source', 'file']) === name,
    );
    this.step = 'source';
    if (scopes.length === 0) return this.visit(formatJson({ title, link: { source }, measure: 'analyze' }), true);
    // The experiment names the file already. It keeps its way of reading that, unless the contents are others.
    const changed = before !== undefined && before !== digestsOf([name])[name];
    this.document.edit((own) =>
      changed ? scopes.reduce((edited: Draft, scope) => withSlot(edited, scope, 'source', source), own) : own,
    );
    if (changed)
      this.fileNote = `This ${name} is another file than the last, so its source has no options of that one. Undo brings them back.`;
    this.submit();
  }

  private openResult(result: Result): void {
    this.replaceExperiment(formatJson(concise(experimentOf(result) as Draft)));
    const entry = entryFor(result, this.document.text, this.document.checked?.identity, digestsIn(result));
    archive.save(entry);
    this.showEntry(entry);
  }
}

customElements.define('crestlab-workbench', Workbench);
