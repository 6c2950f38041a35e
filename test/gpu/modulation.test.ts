import { test } from 'vitest';
import { modulations } from '../../src/blocks/modulation/index.ts';
import { randomBits, twinRandomBits } from '../../src/blocks/random.ts';
import { unlessRefused } from '../../src/options/errors.ts';
import { expectRowsClose, readRows, twinRows } from '../support/gpu.ts';

const points = [1, [-0.5, 0.9], [-0.5, -0.9], [0, 0.1]];
const pairs = modulations.flatMap((kind) =>
  (kind.type === 'custom' ? ['its own'] : ['gray', 'natural', '3gpp', '802.11']).map((labelling) => ({
    kind,
    labelling,
  })),
);

test.each(pairs.filter(({ kind, labelling }) => unlessRefused(() => kind.build({ labelling, points }))))(
  '$kind.type with $labelling labels maps random bits as its twin does',
  async ({ kind, labelling }) => {
    const modulation = kind.build({ labelling, points });
    const bits = 5000 * modulation.constellation.bitsPerPoint;
    const onGpu = await readRows((program) => modulation.gpu(randomBits('data', 2, bits), program).output);
    expectRowsClose(
      onGpu,
      twinRows((frame) => modulation.twin(twinRandomBits(frame, 'data', 2, bits)).output),
      1e-6,
    );
  },
);
