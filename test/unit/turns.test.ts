import { expect, test } from 'vitest';
import { run } from '../../src/index.ts';
import { cpuBackend } from '../../src/run/cpu.ts';
import { studies } from '../../src/studies/index.ts';
import { reproduce } from '../../src/studies/reproduce.ts';

const ON_CPU = { backend: 'cpu' };
const sweep = (symbols) => ({
  link: { waveform: { oversampling: 1 } },
  measure: { symbols },
  sweep: { 'waveform.subcarriers': [8, 16, 32] },
});
const counts = ({ curves }) => curves.map(({ tallies }) => tallies);

test('the curves of a sweep take turns, so a stopped run has them all, and goes on to the counts of an unbroken one', async () => {
  const stop = new AbortController();
  const onProgress = ({ result }) => result.curves.at(2)?.samples > 0 && stop.abort();
  const stopped = await run(sweep(1e12), {
    ...ON_CPU,
    signal: AbortSignal.any([stop.signal, AbortSignal.timeout(20_000)]),
    onProgress,
  });
  expect(stopped.curves.map(({ samples }) => samples > 0)).toEqual([true, true, true]);

  const symbols = Math.max(...stopped.curves.map(({ samples }) => samples)) + 1;
  const resume = {
    ...stopped,
    experiment: { ...stopped.experiment, measure: { ...stopped.experiment.measure, symbols } },
  };
  expect(counts(await run(sweep(symbols), { ...ON_CPU, resume }))).toEqual(counts(await run(sweep(symbols), ON_CPU)));
});

test('a study goes on from its checkpoint, and runs nothing that is finished', async () => {
  const study = studies.find(({ name }) => name === 'picr2002');
  let results;
  const options = { only: 'Table I', onCheckpoint: (all) => (results = JSON.parse(JSON.stringify(all()))) };
  const first = await reproduce(study, cpuBackend(), options);
  expect(results.length).toBeGreaterThan(0);
  const idle = { ...cpuBackend(), load: () => Promise.reject(new Error('A finished experiment was run again.')) };
  expect(await reproduce(study, idle, { ...options, resumeAll: results })).toEqual(first);
  await expect(reproduce(study, idle, options)).rejects.toThrow('run again');
});
