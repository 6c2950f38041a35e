import fc from 'fast-check';
import { expect, test } from 'vitest';
import { prepare } from '../../src/experiment/prepare.ts';
import { run } from '../../src/index.ts';
import { unlessRefused } from '../../src/options/errors.ts';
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
