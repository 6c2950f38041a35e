import { run } from '../../src/index.ts';

const MODULATIONS = { 2: 'bpsk', 4: 'qpsk', 8: '8psk' };

export function experiment(q, waveform, options) {
  return { link: { modulation: MODULATIONS[q], waveform }, measure: { type: 'codebook', ...options } };
}

export async function search(q, waveform, options, runOptions = {}) {
  return (await run(experiment(q, waveform, options), { backend: 'webgpu', ...runOptions })).curves[0];
}
