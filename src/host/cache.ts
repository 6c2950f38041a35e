import { createHash } from 'node:crypto';
import { mkdir, readFile, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import envPaths from 'env-paths';
import type { PlanStore, Standings } from '../gpu/planner.ts';

/** Everything in it can be made again. */
export function cacheFolder(...names: string[]): string {
  return join(envPaths('crestlab', { suffix: '' }).cache, ...names);
}

function planFile(key: string): string {
  return cacheFolder('plans', `${createHash('sha256').update(key).digest('hex').slice(0, 24)}.json`);
}

export const planFiles: PlanStore = {
  get: async (key) => JSON.parse(await readFile(planFile(key), 'utf8')) as Standings,
  async set(key, standings) {
    await mkdir(cacheFolder('plans'), { recursive: true });
    await writeFile(planFile(key), JSON.stringify(standings));
  },
};
