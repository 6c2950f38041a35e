// The peers run where CUDA and PyTorch are installed. Each prints a line of JSON for each job.

import { execFileSync } from 'node:child_process';
import type { GpuJob } from './jobs.ts';

export interface PeerLap {
  readonly peer: string;
  readonly name: string;
  readonly rate: number;
  readonly levelDb?: number;
  /** Of a search that it ran to the end. */
  readonly count?: number;
}

function lapsOf(peer: string, commands: readonly (readonly string[])[]): PeerLap[] {
  try {
    const outputs = commands.map(([command, ...words]) =>
      execFileSync(command, words, { encoding: 'utf8', stdio: 'pipe' }),
    );
    const lines = (outputs.at(-1) ?? '').trim().split('\n').filter(Boolean);
    return lines.map((line) => ({ peer, ...(JSON.parse(line) as Omit<PeerLap, 'peer'>) }));
  } catch (error) {
    console.log(`${peer} did not run: ${String(error).trim().split('\n').at(-1) ?? ''}`);
    return [];
  }
}

function cudaLaps(peer: string, source: string, words: readonly string[], ...flags: string[]): PeerLap[] {
  const program = `dist/bench/${source}`;
  const compile = ['nvcc', '-O3', '-std=c++17', '-arch=native', `bench/peers/${source}.cu`, ...flags, '-o', program];
  return words.length > 0 ? lapsOf(peer, [compile, [program, ...words]]) : [];
}

/** The peers' figures for those of some jobs that they have. */
export function peerLaps(jobs: readonly GpuJob[]): PeerLap[] {
  const matching = (pattern: RegExp): string[] => jobs.flatMap(({ name }) => pattern.exec(name)?.[1] ?? []);
  const methods = matching(/^((slm|pts|clip) .*)/);
  const torch = [process.env.PYTHON ?? 'python3', 'bench/peers/methods-torch.py', ...methods];
  return [
    ...cudaLaps('cuFFT', 'ccdf-cufft', matching(/^ccdf (\d+)$/), '-lcufft'),
    ...(methods.length > 0 ? lapsOf('PyTorch', [torch]) : []),
    ...cudaLaps('CUDA', 'search-halves', matching(/^(search \d+ par [23][.\d]*)$/)),
  ];
}
