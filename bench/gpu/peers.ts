// The peers run where CUDA and PyTorch are installed. Each prints a line of JSON for each job.

import { execFileSync } from 'node:child_process';
import type { GpuJob } from './jobs.ts';

const CUFFT = 'dist/bench/ccdf-cufft';

export interface PeerLap {
  readonly peer: string;
  readonly name: string;
  readonly rate: number;
  readonly levelDb: number;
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

/** The peers' figures for those of some jobs that they have. */
export function peerLaps(jobs: readonly GpuJob[]): PeerLap[] {
  const sizes = jobs.flatMap(({ name }) => /^ccdf (\d+)$/.exec(name)?.[1] ?? []);
  const methods = jobs.map(({ name }) => name).filter((name) => /^(slm|pts|clip) /.test(name));
  const compile = ['nvcc', '-O3', '-arch=native', 'bench/peers/ccdf-cufft.cu', '-lcufft', '-o', CUFFT];
  const torch = [process.env.PYTHON ?? 'python3', 'bench/peers/methods-torch.py', ...methods];
  return [
    ...(sizes.length > 0 ? lapsOf('cuFFT', [compile, [CUFFT, ...sizes]]) : []),
    ...(methods.length > 0 ? lapsOf('PyTorch', [torch]) : []),
  ];
}
