import { d } from 'typegpu';
import tabledShader from '../../../shaders/measures/codebook/tabled.wgsl?raw';
import { reading, wgsl } from '../../gpu/wgsl.ts';
import { sum } from '../../theory/integers.ts';
import { partialSums, type Probes } from '../../theory/words/probes.ts';
import { CHECK_EVERY, leafReach, type Layout, type Probing } from './probing.ts';

const RUN_VALUES = 64;

/** A loop over a table. It compiles at once, takes any number of probes, and suits a GPU's caches. */
export function tabled(probes: Probes, first: number, layout: Layout): Probing {
  const { alphabet, stem, laneDigits, near, far, externals } = layout;
  const runDigits = Math.log2(RUN_VALUES) / Math.log2(alphabet);
  const frame = stem.slice(0, Math.max(0, stem.length - laneDigits));
  const runs = [stem.slice(frame.length)];
  for (let end = frame.length; end > 0; end -= runDigits) runs.push(frame.slice(Math.max(0, end - runDigits), end));
  const parts = [
    ...runs.map((places) => ({ places, room: RUN_VALUES })),
    { places: near, room: externals.NEAR },
    { places: far, room: externals.FAR_PAIRS },
  ];

  const STRIDE = sum(parts.map(({ room }) => room)) + 1;
  const contents = new Float32Array(2 * STRIDE * probes.length);
  let start = 0;
  for (const { places, room } of parts) {
    const sums = partialSums(probes, alphabet, places);
    for (let from = 0; from < Math.min(sums.length / 2, room * probes.length); from++) {
      const to = (from % probes.length) * STRIDE + start + Math.floor(from / probes.length);
      contents[2 * to] = sums[2 * from];
      contents[2 * to + 1] = sums[2 * from + 1];
    }
    start += room;
  }
  probes.forEach((probe, i) => (contents[2 * (i * STRIDE + start)] = leafReach(probe, layout)));
  const sums = reading({ role: 'table', element: d.vec2f, length: contents.length / 2, contents });
  const sizes = { STRIDE, RUNS: runs.length, PROBES: probes.length, FIRST_PROBES: first, CHECK_EVERY };
  return { module: wgsl(tabledShader, { ...externals, ...sizes, sums }), terms: runs.length };
}
