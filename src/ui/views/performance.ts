import { html, nothing, type TemplateResult } from 'lit';
import type { Environment, Result } from '../../experiment/format.ts';
import { ABSENT, compact, grouped } from '../../presentation/numbers.ts';
import { kernelTables } from '../../report/kernels.ts';
import { report } from '../../report/report.ts';
import type { Check } from '../../run/self-test.ts';
import { WORKLOADS } from '../../run/throughput.ts';
import { download, toPng } from '../download.ts';
import {
  cardSvg,
  FLOP_NOTE,
  gigaflops,
  PEER_NOTE,
  rateTable,
  reportText,
  throughputFigure,
  type Measured,
} from '../performance/summary.ts';
import { figuresView, notesView, tableView } from '../results.ts';
import { engine } from '../jobs/engine.ts';
import { runBar } from '../jobs/job-views.ts';
import { type Job, queue } from '../jobs/queue.ts';
import { plotStatesOf } from '../plots/plot-state.ts';
import { PageView } from '../view.ts';

const KEY = 'performance';

/** A large CCDF that grows live, and then this adapter's throughput beside that of C, and its self-test. It starts when it is first shown. */
export class PerformanceView extends PageView {
  static override properties = { environment: { attribute: false } };
  declare environment?: Omit<Environment, 'crestlab'>;
  private live?: Result;
  private checks: readonly Check[] = [];
  private laps: Measured['laps'] = WORKLOADS.map(() => undefined);

  readonly address = { view: 'performance' };

  override get job(): Job | undefined {
    return queue.find(KEY);
  }

  override follow(): void {
    if (!this.job) this.start(true);
  }

  protected override render(): TemplateResult {
    const { checks, environment, laps, live } = this;
    const measured = { checks, environment, laps };
    const rows = checks.map(({ name, passed, detail }) => [name, passed ? 'passed' : 'FAILED', detail]);
    const kind =
      environment?.backend === 'cpu'
        ? 'There is no WebGPU adapter here.'
        : environment?.softwareAdapter
          ? 'It is software, not a GPU.'
          : '';
    const figures = [...(live ? report(live).figures : []), throughputFigure(measured)];
    return html`<div class="output wide">
      <p>This runs on <strong>${environment?.adapter ?? 'your adapter'}</strong>. ${kind}</p>
      ${runBar(html`<button type="button" class="primary" @click=${() => this.start()}>${this.job?.state === 'stopped' ? 'Continue' : 'Run again'}</button>`, this.job)}
      ${this.counters()} ${figuresView({ figures }, plotStatesOf(KEY))} ${this.exports(measured)}
      ${tableView(rateTable(measured))} ${this.kernels()}
      ${checks.length > 0 ? tableView({ title: 'Self-test against float64', columns: ['Job', 'Verdict', 'Detail'], rows }) : nothing}
      ${notesView({ notes: [PEER_NOTE, FLOP_NOTE] })}
      <details>
        <summary>The report as text</summary>
        <textarea aria-label="The report" readonly rows="16" .value=${reportText(measured)}></textarea>
      </details>
    </div>`;
  }

  private kernels(): TemplateResult | typeof nothing {
    const tables = kernelTables(WORKLOADS.map(({ name }, i) => ({ label: name, ...this.laps[i] })));
    if (tables.length === 0) return nothing;
    return html`<details>
      <summary>The time of each kernel</summary>
      ${tables.map((table) => tableView(table))}
    </details>`;
  }

  private counters(): TemplateResult {
    const curve = this.live?.curves.at(0);
    const [symbols, subcarriers] = [curve?.samples ?? 0, Number(curve?.link.waveform.subcarriers)];
    const rate = curve?.seconds ? symbols / curve.seconds : undefined;
    const counters = {
      'OFDM symbols': grouped(symbols),
      Samples: curve ? compact(symbols * subcarriers * Number(curve.link.waveform.oversampling)) : '0',
      'Transforms a second': rate ? compact(rate) : ABSENT,
      'GFLOP/s': rate ? compact(gigaflops(subcarriers, rate)) : ABSENT,
    };
    return html`<dl class="counters">
      ${Object.entries(counters).map(
        ([name, value]) =>
          html`<div>
            <dt>${name}</dt>
            <dd>${value}</dd>
          </div>`,
      )}
    </dl>`;
  }

  private exports(measured: Measured): TemplateResult {
    const absent = !measured.laps[0];
    const saveCard = async (): Promise<void> => download('crestlab-card.png', await toPng(cardSvg(measured)));
    const saveReport = (): void =>
      download('crestlab-report.txt', new Blob([`${reportText(measured)}\n`], { type: 'text/plain' }));
    return html`<div class="buttons">
      <span>Save</span>
      <button type="button" ?disabled=${absent} @click=${saveCard}>Card as PNG</button>
      <button type="button" ?disabled=${absent} @click=${saveReport}>Report as text</button>
    </div>`;
  }

  private start(unasked = false): void {
    if (this.job?.state === 'done')
      [this.checks, this.live, this.laps] = [[], undefined, WORKLOADS.map(() => undefined)];
    queue.add({
      key: KEY,
      name: 'The performance of this adapter',
      address: this.address,
      unasked,
      start: (listener) =>
        engine.demonstrate(listener, { laps: this.laps.filter(Boolean).length, checks: this.checks.length }),
      onUpdate: ({ check, lap, result }) => {
        if (result?.curves.length) this.live = result;
        if (check) this.checks = [...this.checks, check];
        if (lap) this.laps = this.laps.with(lap.workload, lap);
      },
    });
  }
}

customElements.define('crestlab-performance', PerformanceView);
