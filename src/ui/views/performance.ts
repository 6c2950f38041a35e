import { html, nothing, type TemplateResult } from 'lit';
import { styleMap } from 'lit/directives/style-map.js';
import { version } from '../../../package.json';
import type { Environment } from '../../experiment/format.ts';
import { ABSENT, compact } from '../../presentation/numbers.ts';
import type { Check } from '../../run/self-test.ts';
import { WORKLOADS, type Throughput } from '../../run/throughput.ts';
import { PageElement } from '../element.ts';
import { tableView } from '../results.ts';
import { Session } from '../session.ts';

type Laps = Partial<Record<'gpu' | 'cpu', Throughput>>;

function planText({ plan }: Pick<Check, 'plan'>): string {
  return Object.entries(plan)
    .map((choice) => choice.join(': '))
    .join('; ');
}

function cellsOf({ gpu, cpu }: Laps, unit: string): string[] {
  const rates = [gpu, cpu].map((lap) => (lap ? `${compact(lap.rate)} ${unit}/s` : ABSENT));
  return [...rates, gpu && cpu ? `${compact(gpu.rate / cpu.rate)}×` : ABSENT];
}

/** This adapter's self-test, and its speed against the cpu backend. */
export class PerformanceView extends PageElement {
  static override properties = { environment: { attribute: false } };
  declare environment?: Omit<Environment, 'crestlab'>;
  private readonly session = new Session(this);
  private checks: readonly Check[] = [];
  private laps: readonly Laps[] = WORKLOADS.map(() => ({}));

  protected override render(): TemplateResult {
    const { checks, environment } = this;
    const rows = checks.map(({ name, passed, detail }) => [name, passed ? 'passed' : 'FAILED', detail]);
    const kind =
      environment?.backend === 'cpu'
        ? 'There is no WebGPU adapter here.'
        : environment?.softwareAdapter
          ? 'It is software, not a GPU.'
          : '';
    return html`<div class="output">
      <p>
        Checks <strong>${environment?.adapter ?? 'this adapter'}</strong> against float64, and then races it against the
        cpu backend, which is that float64 code on one core. ${kind}
      </p>
      ${this.session.bar(html`<button type="button" class="primary" @click=${() => this.start()}>Test and race</button>`)}
      ${checks.length > 0 ? tableView({ title: 'Self-test', columns: ['Job', 'Verdict', 'Detail'], rows }) : nothing}
      <ul class="races" aria-label="Throughput">
        ${WORKLOADS.map((_, i) => this.race(i))}
      </ul>
      ${this.laps[0].cpu ? this.report() : nothing}
    </div>`;
  }

  private race(index: number): TemplateResult {
    const { name, unit } = WORKLOADS[index];
    const laps = this.laps[index];
    const [gpu, cpu, ratio] = cellsOf(laps, unit);
    const fastest = Math.max(laps.gpu?.rate ?? 0, laps.cpu?.rate ?? 0) || 1;
    const lane = (side: keyof Laps, label: string, rate: string): TemplateResult =>
      html`<div class="lane ${side}">
        <span>${label}</span><i style=${styleMap({ width: `${(100 * (laps[side]?.rate ?? 0)) / fastest}%` })}></i
        ><span>${rate}</span>
      </div>`;
    return html`<li>
      <h2>${name} <span>${ratio === ABSENT ? '' : ratio}</span></h2>
      ${lane('gpu', 'WebGPU', gpu)} ${lane('cpu', 'cpu', cpu)}
      <small>${laps.gpu ? planText(laps.gpu) : ''}</small>
    </li>`;
  }

  private report(): TemplateResult {
    const { environment, checks, laps } = this;
    const text = [
      `Crestlab ${version}; ${environment?.adapter ?? ''}${environment?.softwareAdapter ? ' (software)' : ''}; ${navigator.userAgent}`,
      `Self-test: ${checks.filter(({ passed }) => passed).length} of ${checks.length} passed`,
      ...checks
        .filter(({ passed }) => !passed)
        .map((check) => `FAILED ${check.name}: ${check.detail}; ${planText(check)}`),
      '\n| Job | WebGPU | cpu | Ratio | Plan |\n| --- | --: | --: | --: | --- |',
      ...WORKLOADS.map(
        ({ name, unit }, i) =>
          `| ${[name, ...cellsOf(laps[i], unit), planText(laps[i].gpu ?? { plan: {} })].join(' | ')} |`,
      ),
    ].join('\n');
    const copy = (): void => {
      this.querySelector('textarea')?.select();
      void Promise.resolve()
        .then(() => navigator.clipboard.writeText(text))
        .catch(() => undefined);
    };
    return html`<div class="buttons">
        <span>A report, to send with a figure from your GPU</span> <button type="button" @click=${copy}>Copy</button>
      </div>
      <textarea aria-label="The report" readonly rows="8" .value=${text}></textarea>`;
  }

  private start(): void {
    [this.checks, this.laps] = [[], WORKLOADS.map(() => ({}))];
    void this.session.perform({
      start: (engine, listener) => engine.race(listener),
      onUpdate: ({ check, lap }) => {
        if (check) this.checks = [...this.checks, check];
        if (lap) this.laps = this.laps.with(lap.workload, { ...this.laps[lap.workload], [lap.side]: lap });
      },
      onEnd: ({ complete }) => (complete ? 'Done' : 'Stopped'),
    });
  }
}

customElements.define('crestlab-performance', PerformanceView);
