import { d } from 'typegpu';
import tabledShader from '../../../shaders/measures/codebook/tabled.wgsl?raw';
import { reading, wgsl } from '../../gpu/wgsl.ts';
import { sum } from '../../theory/integers.ts';
import { partialSums, type Projections } from '../../theory/words/projections.ts';
import { CHECK_EVERY, suffixReach, type Layout, type Projector } from './projector.ts';

const RUN_VALUES = 64;

/** A projector that loops over a table. It compiles at once, takes any number of projections, and suits a GPU's caches. */
export function tabled(projections: Projections, first: number, layout: Layout): Projector {
  const { alphabet, partial, laneDigits, near, far, externals } = layout;
  const runDigits = Math.log2(RUN_VALUES) / Math.log2(alphabet);
  const frame = partial.slice(0, Math.max(0, partial.length - laneDigits));
  const runs = [partial.slice(frame.length)];
  for (let end = frame.length; end > 0; end -= runDigits) runs.push(frame.slice(Math.max(0, end - runDigits), end));
  const parts = [
    ...runs.map((positions) => ({ positions, room: RUN_VALUES })),
    { positions: near, room: externals.NEAR },
    { positions: far, room: externals.FAR_PAIRS },
  ];

  const STRIDE = sum(parts.map(({ room }) => room)) + 1;
  const contents = new Float32Array(2 * STRIDE * projections.length);
  let start = 0;
  for (const { positions, room } of parts) {
    const sums = partialSums(projections, alphabet, positions);
    for (let from = 0; from < Math.min(sums.length / 2, room * projections.length); from++) {
      const to = (from % projections.length) * STRIDE + start + Math.floor(from / projections.length);
      contents[2 * to] = sums[2 * from];
      contents[2 * to + 1] = sums[2 * from + 1];
    }
    start += room;
  }
  projections.forEach((projection, i) => (contents[2 * (i * STRIDE + start)] = suffixReach(projection, layout)));
  const sums = reading({ role: 'table', element: d.vec2f, length: contents.length / 2, contents });
  const sizes = { STRIDE, RUNS: runs.length, PROJECTIONS: projections.length, FIRST_PROJECTIONS: first, CHECK_EVERY };
  return { module: wgsl(tabledShader, { ...externals, ...sizes, sums }), terms: runs.length };
}
