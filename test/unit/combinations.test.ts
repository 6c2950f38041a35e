import fc from 'fast-check';
import { expect, test } from 'vitest';
import { prepare } from '../../src/experiment/prepare.ts';
import { MAX_BINDINGS } from '../../src/gpu/pack.ts';
import { unlessRefused } from '../../src/options/errors.ts';
import { describeJob } from '../../src/run/webgpu.ts';
import { HARDWARE } from '../support/gpu.ts';
import { anyExperiment } from '../support/links.ts';

test("any blocks that are not refused make kernels within a GPU's default number of buffers", () => {
  const property = fc.property(anyExperiment, (experiment) => {
    const prepared = unlessRefused(() => prepare(experiment));
    fc.pre(prepared !== undefined);
    for (const job of new Set(prepared.curves[0].measurement.parts.map((part) => part.job))) {
      for (const { name, storage } of describeJob(job, HARDWARE).kernels)
        expect(storage.size, name).toBeLessThanOrEqual(MAX_BINDINGS);
    }
  });
  fc.assert(property, { seed: 1, numRuns: 50, endOnFailure: true });
});
