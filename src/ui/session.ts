import { proxy, wrap } from 'comlink';
import type { ReactiveControllerHost } from 'lit';
import type { Experiment, Result } from '../experiment/format.ts';
import { compact, duration, grouped } from '../report/numbers.ts';
import type { WordFormat } from '../report/word-list.ts';
import { sum } from '../theory/integers.ts';
import { download } from './download.ts';
import type { Engine, Update } from './engine.worker.ts';

function summary({ complete, curves }: Result): string {
  const [samples, seconds] = [sum(curves.map((curve) => curve.samples)), sum(curves.map((curve) => curve.seconds))];
  if (samples === 0) return complete ? 'Done' : 'Stopped';
  const { unit } = curves[0];
  return `${complete ? 'Done' : 'Stopped'} · ${grouped(samples)} ${unit} in ${duration(seconds)} · ${compact(samples / seconds)} ${unit}/s`;
}

/** The page's side of the engine, which runs in a worker: the state of the latest run. */
export class Session {
  running = false;
  fraction = 0;
  status = '';
  failure?: string;
  result?: Result;
  private runs = 0;
  private readonly worker = new Worker(new URL('./engine.worker.ts', import.meta.url), { type: 'module' });
  private readonly engine = wrap<Engine>(this.worker);

  constructor(private readonly host: ReactiveControllerHost) {
    this.worker.addEventListener('error', () =>
      this.set({ running: false, failure: 'The engine did not load. Reload the page.' }),
    );
  }

  /** With a format, the words of a search are saved too. */
  async start(experiment: Experiment, format?: WordFormat): Promise<void> {
    const id = ++this.runs;
    const whileLatest = (changes: Partial<Session>): void => {
      if (id === this.runs && this.running) this.set(changes);
    };
    this.set({ running: true, fraction: 0, status: 'Starting', failure: undefined });
    try {
      const { result, words } = await this.engine.run(
        experiment,
        proxy((update: Update) => whileLatest(update)),
        format,
      );
      if (words) download(`codebook${result.complete ? '' : '-incomplete'}.${String(format)}`, words);
      whileLatest({ running: false, result, status: summary(result), fraction: result.complete ? 1 : this.fraction });
    } catch (error) {
      whileLatest({
        running: false,
        status: 'Failed',
        failure: error instanceof Error ? error.message : String(error),
      });
    }
  }

  stop(): void {
    void this.engine.stop();
  }

  private set(changes: Partial<Session>): void {
    Object.assign(this, changes);
    this.host.requestUpdate();
  }
}
