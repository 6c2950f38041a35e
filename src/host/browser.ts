import { createStore, get, set, type UseStore } from 'idb-keyval';
import type { Plan } from '../gpu/program.ts';
import type { Host } from './host.ts';

let plans: UseStore | undefined;
const planStore = (): UseStore => (plans ??= createStore('crestlab-plans', 'plans'));

export const host: Host = {
  async *adapters() {
    if (!('gpu' in navigator)) return;
    for (const options of [{ powerPreference: 'high-performance' as const }, { forceFallbackAdapter: true }]) {
      const adapter = await navigator.gpu.requestAdapter(options);
      if (adapter) yield adapter;
    }
  },
  plans: {
    get: async (key) => await get<Plan>(key, planStore()),
    set: async (key, plan) => await set(key, plan, planStore()),
  },
  wantedAdapter: () => undefined,
  advice:
    'For the GPU, open this page from localhost or over https in a current Chrome or Edge with graphics acceleration ' +
    'on. On Linux, also enable chrome://flags/#enable-unsafe-webgpu and #enable-vulkan. chrome://gpu shows the state.',
};
