import { now } from '../gpu/pace.ts';
import type { Turn } from './curve.ts';

/** The first turns are short, so that every curve appears at once. Later ones are longer, since each change has a small cost. */
const [FIRST_SECONDS, GROWTH, MOST_SECONDS] = [0.2, 1.5, 5];

/** A turn that lasts for some seconds from the first time that it is asked. */
class TimedTurn implements Turn {
  ended = false;
  private endsAt?: number;
  private seconds = Infinity;

  begin(seconds: number): void {
    [this.seconds, this.endsAt, this.ended] = [seconds, undefined, false];
  }

  isOver(): boolean {
    return now() >= (this.endsAt ??= now() + this.seconds);
  }

  end(): void {
    this.ended = true;
  }
}

/**
 * Runs some jobs to their ends, and yields each step with its job's place. They begin in order. If `together`, they take turns,
 * and otherwise each waits for the end of the one before.
 */
export async function* inTurns<Step>(
  jobs: readonly ((turn: Turn) => AsyncGenerator<Step>)[],
  together: boolean,
): AsyncGenerator<{ index: number; step?: Step }> {
  const turn = new TimedTurn();
  const open = new Map(jobs.map((job, index) => [index, job(turn)]));
  try {
    for (let seconds = FIRST_SECONDS; open.size > 0; seconds = Math.min(GROWTH * seconds, MOST_SECONDS)) {
      for (const [index, steps] of open) {
        turn.begin(together && open.size > 1 ? seconds : Infinity);
        while (!turn.ended && open.has(index)) {
          const next = await steps.next();
          if (next.done) open.delete(index);
          yield next.done ? { index } : { index, step: next.value };
        }
      }
    }
  } finally {
    for (const steps of open.values()) await steps.return(undefined);
  }
}
