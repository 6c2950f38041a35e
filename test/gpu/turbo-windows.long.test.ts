import { expect, test } from 'vitest';
import { buildLink } from '../../src/blocks/link.ts';
import { run } from '../../src/index.ts';
import { fromDb } from '../../src/theory/complex.ts';
import { expectTwinDecisions } from '../support/receiver.ts';

const linkOf = (code) => ({ code: { type: 'turbo', ...code }, modulation: 'bpsk', waveform: 'none' });

test.each([
  [{ frameBits: 128, windowSteps: 32, storage: 'f16' }, 'on the chip'],
  [{ frameBits: 139, permutation: 'random', windowSteps: 64, puncturing: '1/2', algorithm: 'log-map' }, 'in a buffer'],
])('a turbo decoder of %j, with its LLRs %s, decides as its twin does', async (code, home) => {
  const plan = { [`turbo cells of ${code.frameBits}`]: home };
  const parameter = fromDb(code.puncturing ? 2.5 : 4.5);
  await expectTwinDecisions(buildLink(linkOf({ ...code, iterations: 3 })), { frames: 12, parameter, plan });
});

test('windows with f16 LLRs lose a little against the exact decoder, less than 0.1 dB, and the result names them', async () => {
  const frames = 3000;
  const pointOf = async (code, db) => {
    const measure = { type: 'ber', snrDb: [db], frameErrors: frames, maxFrames: frames };
    const [curve] = (await run({ link: linkOf({ frameBits: 512, ...code }), measure })).curves;
    return { ...curve.points[0], decoder: curve.code.decoder };
  };
  const windows = await pointOf({ windowSteps: 32, storage: 'f16' }, 0.8);
  const [same, lower] = [await pointOf({}, 0.8), await pointOf({}, 0.7)];
  // All three see the same data and the same draws of noise.
  expect(windows.fer).toBeGreaterThan(same.fer);
  expect(windows.fer).toBeLessThan(lower.fer);
  expect(windows.decoder).toBe('Max-log-MAP, 6 iterations, windows of 32 steps, f16 LLRs');
});

test.each([
  [{ storage: 'f16' }, /storage: "f16" is for a decoder in windows/],
  [{ windowSteps: 48 }, /windowSteps: 48 is no window .* Use 32 or 64/],
  [{ windowSteps: 32, frameBits: 9000, permutation: 'random' }, /Use 64\./],
])('%j is refused', (code, message) => {
  expect(() => buildLink(linkOf(code))).toThrow(message);
});
