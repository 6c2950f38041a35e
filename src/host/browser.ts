import { sha256 } from '@noble/hashes/sha2.js';
import { createStore, get, set, type UseStore } from 'idb-keyval';
import type { Standings } from '../gpu/planner.ts';
import type { Host } from './host.ts';
import { pollUntil } from './poll.ts';

let plans: UseStore | undefined;
const planStore = (): UseStore => (plans ??= createStore('crestlab-plans', 'plans'));

const userAgent = typeof navigator === 'undefined' ? '' : navigator.userAgent;

/** What may keep a browser from the best GPU, though it has found one. */
function caveat(adapter: string): string | undefined {
  if (userAgent.includes('Firefox')) return 'Firefox does not name its adapter. about:support shows which GPU it uses.';
  if (!userAgent.includes('Windows') || /nvidia/i.test(adapter)) return undefined;
  return 'On Windows, Chrome and Edge ignore a request for the faster GPU. If this computer has another, set the browser to "High performance" in Settings, System, Display, Graphics.';
}

export const host: Host = {
  async *adapters() {
    if (!('gpu' in navigator)) return;
    for (const options of [{ powerPreference: 'high-performance' as const }, { forceFallbackAdapter: true }]) {
      const adapter = await navigator.gpu.requestAdapter(options);
      if (adapter) yield adapter;
    }
  },
  wait: userAgent.includes('Firefox') ? pollUntil : undefined,
  plans: {
    get: async (key) => await get<Standings>(key, planStore()),
    set: async (key, standings) => await set(key, standings, planStore()),
  },
  openFile: () => Promise.resolve(undefined),
  fileAdvice: 'A page reads only the files that it is given: drop it on the page.',
  sha256: () => sha256.create(),
  wantedAdapter: () => undefined,
  caveat,
  advice:
    'For the GPU, open this page from localhost or over https in a current Chrome, Edge or Firefox with graphics acceleration ' +
    'on. On Linux, also enable chrome://flags/#enable-unsafe-webgpu and #enable-vulkan. chrome://gpu shows the state.',
};
