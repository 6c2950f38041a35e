// What the planner knows of a job on an adapter. run/trials.ts holds the trials.

import type { Device } from './device.ts';
import type { Plan } from './program.ts';
import type { Schedule } from './scheduler/schedule.ts';

/** The state of a job's trials: the fastest plan so far, and the rivals that have had their trial. */
export interface Standings {
  readonly plan: Plan;
  /** Each is a choice and its candidate. */
  readonly tried: readonly string[];
}

/** Where standings are kept between runs. A store that fails loses only the trials' time. */
export interface PlanStore {
  get(key: string): Promise<Standings | undefined>;
  set(key: string, standings: Standings): Promise<void>;
}

export const NO_TRIALS_YET: Standings = { plan: {}, tried: [] };

/** The adapter, and an FNV-1a hash of the default kernels: standings hold for one shape of job, and lapse when its kernels change. */
export function keyOf(device: Device, byDefault: Schedule): string {
  let hash = 0x811c9dc5;
  for (const code of new Set(byDefault.kernels.map((kernel) => kernel.code))) {
    for (let i = 0; i < code.length; i++) hash = Math.imul(hash ^ code.charCodeAt(i), 0x01000193);
  }
  return `standings ${device.name} ${(hash >>> 0).toString(16)}`;
}

/** The next rival of a schedule: its own plan with one choice changed. Every choice's likeliest rival comes before any choice's second. */
export function nextRival(best: Schedule, tried: readonly string[]): { name: string; plan: Plan } | undefined {
  const rivals = [...best.alternatives].flatMap(([choice, candidates]) =>
    candidates.map((candidate, rank) => ({ choice, candidate, rank, name: `${choice}: ${candidate}` })),
  );
  const rival = rivals
    .sort((a, b) => a.rank - b.rank)
    .find(({ choice, candidate, name }) => candidate !== best.plan[choice] && !tried.includes(name));
  return rival && { name: rival.name, plan: { ...best.plan, [rival.choice]: rival.candidate } };
}
