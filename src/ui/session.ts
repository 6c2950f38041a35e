import { proxy, wrap, type Remote } from 'comlink';
import { html, nothing, type ReactiveControllerHost, type TemplateResult } from 'lit';
import type { Engine, Update } from './engine.worker.ts';

const worker = new Worker(new URL('./engine.worker.ts', import.meta.url), { type: 'module' });
export const engine = wrap<Engine>(worker);

/** A batch ends within this, and its count then comes back. A shader that is still compiling is not waited for. */
const STOP_MILLISECONDS = 700;

interface Work<Value> {
  start(remote: Remote<Engine>, listener: (update: Update) => void): Promise<Value>;
  onUpdate?(update: Update): void;
  /** Takes the outcome, and gives the line to show for it. */
  onEnd(value: Value): string;
}

/** One view's side of the engine, which runs in a worker: the state of its latest work. */
export class Session {
  running = false;
  fraction = 0;
  status = '';
  failure?: string;
  private latest?: object;

  constructor(private readonly host: ReactiveControllerHost) {
    worker.addEventListener('error', () =>
      this.set({ running: false, failure: 'The engine did not load. Reload the page.' }),
    );
  }

  async perform<Value extends { complete: boolean }>(work: Work<Value>): Promise<void> {
    this.latest = work;
    this.set({ running: true, fraction: 0, status: 'Starting', failure: undefined });
    let ended = false;
    const listener = (update: Update): void => {
      if (this.latest !== work || ended) return;
      work.onUpdate?.(update);
      this.set(
        this.running ? { fraction: update.fraction ?? this.fraction, status: update.status ?? this.status } : {},
      );
    };
    try {
      const value = await work.start(engine, proxy(listener));
      // Updates come by a port of their own, and the last ones may still be on their way.
      await new Promise((resolve) => setTimeout(resolve, 30));
      ended = true;
      if (this.latest === work)
        this.set({ running: false, status: work.onEnd(value), fraction: value.complete ? 1 : this.fraction });
    } catch (error) {
      ended = true;
      if (this.latest === work)
        this.set({ running: false, status: 'Failed', failure: error instanceof Error ? error.message : String(error) });
    }
  }

  stop(): void {
    const work = this.latest;
    if (!this.running) return;
    void engine.stop();
    setTimeout(
      () => this.latest === work && this.running && this.set({ running: false, status: 'Stopped' }),
      STOP_MILLISECONDS,
    );
  }

  /** Stops, and takes no more notice of that work. */
  abandon(): void {
    this.stop();
    this.latest = undefined;
    this.set({ running: false, fraction: 0, status: '', failure: undefined });
  }

  /** Stop, the progress and the status, after a view's own buttons; and any failure. */
  bar(buttons: TemplateResult): TemplateResult {
    return html`<div class="run">
        ${buttons}
        <button type="button" ?disabled=${!this.running} @click=${() => this.stop()}>Stop</button>
        <progress value=${this.fraction} aria-label="Progress"></progress>
        <span class="status">${this.status}</span>
      </div>
      ${this.failure ? html`<p class="problem" role="alert">${this.failure}</p>` : nothing}`;
  }

  private set(changes: Partial<Session>): void {
    Object.assign(this, changes);
    this.host.requestUpdate();
  }
}
