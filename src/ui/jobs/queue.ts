// The page's one queue. Its jobs run one at a time, in the order asked for, and only Stop ends one early.
import { proxy } from 'comlink';
import type { Address } from '../address.ts';
import { redraw } from '../element.ts';
import { messageOf } from '../wording.ts';
import { engine, engineFailure } from './engine.ts';
import type { Listener, Update } from './update.ts';
import { writesEnded } from '../storage/store.ts';

/** A batch ends within this, and its count then comes back. A shader that is still compiling is not waited for. */
const STOP_MILLISECONDS = 700;

export interface Task<Outcome extends { complete: boolean } = { complete: boolean }> {
  /** Tasks with the same key are the same work. */
  readonly key: string;
  readonly name: string;
  /** Where its outcome is shown. */
  readonly address: Address;
  /** The page began it by itself, so it pauses for whatever the user asks for. */
  readonly unasked?: boolean;
  /** Begins the work, or after a stop goes on with it. */
  start(listener: Listener): Promise<Outcome>;
  onUpdate?(update: Update): void;
  /** Takes the outcome, whole or not. */
  onEnd?(outcome: Outcome): void;
  /** The line to show once it is done. */
  summary?(outcome: Outcome): string;
}

export class Job {
  state: 'waiting' | 'running' | 'stopped' | 'failed' | 'done' = 'waiting';
  fraction = 0;
  status = '';
  failure?: string;
  /** The job stays in the queue's list though it is not active, since the user has yet to see how it ended. */
  listed = false;
  private attempts = 0;
  private interrupt?: (then: 'waiting' | 'stopped') => void;

  constructor(
    readonly task: Task,
    public unasked: boolean,
  ) {}

  get active(): boolean {
    return this.state === 'waiting' || this.state === 'running';
  }

  stop(): void {
    if (this.state === 'waiting') this.set({ state: 'stopped', status: 'Stopped' });
    else this.interrupt?.('stopped');
  }

  pause(): void {
    this.interrupt?.('waiting');
  }

  /** Resolves once the next job may begin. */
  run(): Promise<void> {
    this.set({ state: 'running', status: 'Starting', failure: undefined });
    const attempt = ++this.attempts;
    let [ended, unfinished] = [false, undefined as 'waiting' | 'stopped' | undefined];
    const listener = (update: Update): void => {
      if (ended || attempt !== this.attempts) return;
      this.task.onUpdate?.(update);
      const { fraction = this.fraction, status = this.status } = update;
      this.set(this.state === 'running' ? { fraction, status } : {});
    };
    return new Promise((resolve) => {
      const end = (changes: Partial<Job>): void => {
        if (attempt !== this.attempts) return;
        this.interrupt = undefined;
        this.set(this.state === 'running' ? changes : {});
        resolve();
      };
      this.interrupt = (then) => {
        unfinished = unfinished === 'stopped' ? unfinished : then;
        void engine.stop();
        setTimeout(() => end({ state: unfinished, status: 'Stopped' }), STOP_MILLISECONDS);
      };
      Promise.race([this.task.start(proxy(listener)), engineFailure])
        .then(async (outcome) => {
          ended = true;
          if (attempt !== this.attempts) return;
          this.task.onEnd?.(outcome);
          // Whoever sees that a job has ended may close the page.
          await writesEnded();
          end(
            outcome.complete
              ? { state: 'done', fraction: 1, status: this.task.summary?.(outcome) ?? 'Done' }
              : { state: unfinished ?? 'stopped', status: 'Stopped' },
          );
        })
        .catch((error: unknown) => {
          ended = true;
          end({ state: 'failed', status: 'Failed', failure: messageOf(error), listed: true });
        });
    });
  }

  private set(changes: Partial<Job>): void {
    Object.assign(this, changes);
    redraw();
  }
}

class Queue {
  /** The latest job of each key, in the order of asking. */
  jobs: readonly Job[] = [];
  running?: Job;

  find(key: string | undefined): Job | undefined {
    return this.jobs.find(({ task }) => task.key === key);
  }

  /** Adds a task, unless the same work is under way. */
  add<Outcome extends { complete: boolean }>(task: Task<Outcome>): Job {
    const earlier = this.find(task.key);
    const job = earlier?.active ? earlier : new Job(task, task.unasked ?? false);
    if (job === earlier) job.unasked &&= task.unasked ?? false;
    else this.jobs = [...this.jobs.filter((other) => other !== earlier), job];
    if (!job.unasked && this.running?.unasked) this.running.pause();
    void this.advance();
    redraw();
    return job;
  }

  private async advance(): Promise<void> {
    const waiting = this.jobs.filter(({ state }) => state === 'waiting');
    const next = waiting.find(({ unasked }) => !unasked) ?? waiting.at(0);
    if (this.running || !next) return;
    this.running = next;
    await next.run();
    this.running = undefined;
    await this.advance();
  }
}

export const queue = new Queue();
