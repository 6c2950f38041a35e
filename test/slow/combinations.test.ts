import fc from 'fast-check';
import { expect, test } from 'vitest';
import { prepare } from '../../src/experiment/prepare.ts';
import { run } from '../../src/index.ts';
import { unlessRefused } from '../../src/options/errors.ts';
import { sum } from '../../src/theory/integers.ts';
import { anyExperiment } from '../support/links.ts';

test('links of random blocks carry their bits, within the default limits', async () => {
  const measure = { type: 'ber', snrDb: 120, maxFrames: 64 };
  const property = fc.asyncProperty(anyExperiment, async ({ link }) => {
    // Without what distorts for good, a noiseless link makes no error.
    const reduction = link.reduction.filter((method) => method !== 'exponential' && method.type !== 'clip');
    const amplifier = link.amplifier === 'none' ? 'none' : { type: link.amplifier, inputBackoffDb: 40 };
    const experiment = { link: { ...link, reduction, amplifier, channel: link.channel.type ?? link.channel }, measure };
    fc.pre(link.waveform.type !== 'ce-sc-fdma' && unlessRefused(() => prepare(experiment)) !== undefined);
    const { curves } = await run(experiment, { backend: 'webgpu', baseline: true });
    expect(curves[0].points[0]).toMatchObject({ bitErrors: 0, frames: 64 });
  });
  await fc.assert(property, { seed: 1, numRuns: 10, endOnFailure: true });
});

test('any link that is not refused runs, and agrees with its twin', async () => {
  const measures = fc.constantFrom({ type: 'ccdf', symbols: 100 }, { type: 'ber', snrDb: 6, maxFrames: 32 });
  const meanDb = ({ firstDb, stepDb, counts }) =>
    firstDb + (stepDb * sum(counts.map((count, i) => count * i))) / sum(counts);
  const property = fc.asyncProperty(anyExperiment, measures, async ({ link }, measure) => {
    fc.pre(unlessRefused(() => prepare({ link, measure })) !== undefined);
    const [gpu, twin] = await Promise.all(
      ['webgpu', 'cpu'].map(async (backend) => (await run({ link, measure }, { backend, plan: {} })).curves[0]),
    );
    // Rounding may tip a choice between two near-equal candidates, and so change a symbol or a frame.
    if (measure.type === 'ccdf') expect(Math.abs(meanDb(gpu.histogram) - meanDb(twin.histogram))).toBeLessThan(0.02);
    else
      expect(Math.abs(gpu.points[0].bitErrors - twin.points[0].bitErrors)).toBeLessThanOrEqual(
        2 + 0.03 * twin.points[0].bitErrors,
      );
  });
  await fc.assert(property, { seed: 1, numRuns: 8, endOnFailure: true });
});
