import { expectTypeOf, test } from 'vitest';
import { isResultOf, merge, run, type BerPoint, type Experiment, type Level, type Result } from '../../src/index.ts';

// The compiler checks these, and nothing runs. Each `@ts-expect-error` fails if its line compiles.

test('an option of another kind does not compile', () => {
  // @ts-expect-error -- without a type the code is "none"
  void run({ link: { code: { iterations: 4 } } });
  // @ts-expect-error -- only turbo codes iterate
  void run({ link: { code: { type: 'convolutional', iterations: 4 } } });
  const code = { type: 'convolutional', iterations: 4 } as const;
  // @ts-expect-error -- also where it is not written in place
  void run({ link: { code } });
  // @ts-expect-error -- a CCDF has no SNR
  void run({ measure: { snrDb: 3 } });
  void run({ link: { code: { type: 'turbo', iterations: 4 } } });
});

test('a curve or a preset changes options without naming the type again', () => {
  void run({ link: { code: 'turbo' }, curves: [{ link: { code: { iterations: 4 } } }] });
  void run({ link: { preset: 'lte-20-down', code: { iterations: 4 } } });
});

test('a name that does not exist does not compile', () => {
  // @ts-expect-error -- no such modulation
  void run({ link: { modulation: '17qam' } });
  // @ts-expect-error -- nor in a curve
  void run({ curves: [{ link: { modulation: '17qam' } }] });
  // @ts-expect-error -- no such code
  void run({ link: { code: 'viterbi' } });
});

test('a required option cannot be left out', () => {
  // @ts-expect-error -- needs `wgsl`
  void run({ link: { reduction: [{ type: 'custom' }] } });
  // @ts-expect-error -- needs `wgsl`
  void run({ link: { reduction: ['custom'] } });
  void run({ link: { reduction: [{ type: 'custom', wgsl: ['', ''] }, 'mu-law', { type: 'clip' }] } });
});

test('a sweep takes only paths that exist', () => {
  // @ts-expect-error -- misspelt
  void run({ sweep: { 'waveform.subcarrier': [64] } });
  // @ts-expect-error -- no such block
  void run({ sweep: { 'filter.taps': [64] } });
  void run({ sweep: { 'waveform.subcarriers': [64], 'reduction.0.mu': '1:4', 'link.modulation': ['bpsk'] } });
  const built: Record<string, number[]> = {};
  void run({ sweep: built });
});

test('constants, ranges and the parts of a result can be run', async () => {
  const experiment = { link: { reduction: ['slm'] }, measure: { type: 'ber', snrDb: [0, 2] } } as const;
  const result = await run(experiment);
  expectTypeOf(result).toEqualTypeOf<Result<'ber'>>();
  void run({ measure: { type: 'ber', snrDb: '0:2:10' } });
  void run({ link: result.curves[0].link });
  void run(result.experiment, { resume: result });
  expectTypeOf(result.experiment).toExtend<Experiment>();
  expectTypeOf(result.curves[0].link.waveform.subcarriers).toEqualTypeOf<number | undefined>();
});

test('a result keeps its measure through merge, and can be narrowed to it', async () => {
  const shard = await run({ measure: 'ber' });
  expectTypeOf(merge([shard, shard]).curves[0].points[0]).toEqualTypeOf<BerPoint>();
  const read = JSON.parse('') as Result;
  // @ts-expect-error -- its measure is not known yet
  void read.curves[0].levels;
  if (isResultOf(read, 'ccdf')) expectTypeOf(read.curves[0].levels[0]).toEqualTypeOf<Level>();
});
