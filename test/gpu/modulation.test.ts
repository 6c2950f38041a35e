import { test } from 'vitest';
import { modulations } from '../../src/blocks/modulation/index.ts';
import { randomBits, twinRandomBits } from '../../src/blocks/random.ts';
import { expectRowsClose, readRows, twinRows } from '../support/gpu.ts';

test.each(modulations.flatMap((kind) => ['gray', 'natural'].map((labelling) => ({ kind, labelling }))))(
  '$kind.type with $labelling labels maps random bits as its twin does',
  async ({ kind, labelling }) => {
    const modulation = kind.build({ labelling });
    const bits = 5000 * modulation.constellation.bitsPerPoint;
    const onGpu = await readRows((program) => modulation.gpu(randomBits('data', 2, bits), program).output);
    expectRowsClose(
      onGpu,
      twinRows((frame) => modulation.twin(twinRandomBits(frame, 'data', 2, bits)).output),
      1e-6,
    );
  },
);
