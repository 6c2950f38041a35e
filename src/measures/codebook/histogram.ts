import { d } from 'typegpu';
import histogramShader from '../../../shaders/measures/codebook/histogram.wgsl?raw';
import { Uniforms } from '../../gpu/uniforms.ts';
import { f32, wgsl } from '../../gpu/wgsl.ts';
import { fromDb, toDb } from '../../theory/complex.ts';
import { clamp, range } from '../../theory/integers.ts';
import { TIE_DB } from '../../theory/words/projections.ts';
import { compareWords } from '../../theory/words/space.ts';
import type { Part } from '../measure.ts';
import { levelDb, type Criteria, type Problem } from './problem.ts';
import { SEARCHED, walkPart } from './walk.ts';

export const FIRST_CELL = SEARCHED + 1;
/** The lowest row of PICR also takes all that lies this far under the highest. */
const PICR_SPAN_DB = 40;

/** Cell i reaches from (first + i)·stepDb up to, but not including, the next multiple. */
export interface Cells {
  readonly first: number;
  readonly count: number;
  readonly stepDb: number;
}

export function cellsOf(problem: Problem, stepDb: number): Criteria<Cells> {
  const between = (lowDb: number, highDb: number): Cells => {
    const first = Math.floor(lowDb / stepDb);
    return { first, count: Math.floor((highDb + 1e-6) / stepDb) + 1 - first, stepDb };
  };
  const highest = toDb(problem.picr.reach() ** 2);
  return { par: between(0, toDb(problem.length)), picr: between(highest - PICR_SPAN_DB, highest) };
}

function cellOf(power: number, { first, count, stepDb }: Cells): number {
  return clamp(Math.floor((toDb(power) + TIE_DB) / stepDb) - first, 0, count - 1);
}

type Point = Criteria<number> & { readonly word: bigint };

/** The non-dominated points, by rising PAR. A tie keeps the first word. */
function paretoFront(points: readonly Point[]): Point[] {
  const sorted = points
    .map((point) => ({ point, parDb: levelDb(point.par), picrDb: levelDb(point.picr) }))
    .sort((a, b) => a.parDb - b.parDb || a.picrDb - b.picrDb || compareWords(a.point.word, b.point.word));
  const front: typeof sorted = [];
  for (const next of sorted) if (next.picrDb < (front.at(-1)?.picrDb ?? Infinity)) front.push(next);
  return front.map(({ point }) => point);
}

/** Counts all words by PAR and PICR, [row][column], and keeps those of the Pareto front. */
export function histogramPart(problem: Problem, cells: Criteria<Cells>): Part {
  const pointOf = (word: bigint): Point => ({ word, par: problem.par.of(word), picr: problem.picr.of(word) });
  const vectors = Math.ceil(cells.par.count / 4);
  const paretoBound = new Uniforms(d.struct({ leastPicr: d.arrayOf(d.vec4f, vectors) }).$name('ParetoBound'));
  return walkPart(problem, {
    // Stored plans have this key.
    name: 'survey',
    kernel(shared, projected) {
      const [par, picr] = [projected('par'), projected('picr')];
      return wgsl(histogramShader, {
        ...shared,
        paretoBound,
        FIRST_CELL,
        CELLS_PER_DB: f32(1 / cells.par.stepDb),
        raisePars: par.module.get('raiseAll'),
        PAR_SLACK: par.slack,
        COLUMNS: cells.par.count,
        raisePicrs: picr.module.get('raiseAll'),
        PICR_SLACK: picr.slack,
        ROWS: cells.picr.count,
        FIRST_PAR_EDGE: f32(cells.par.first),
        FIRST_PICR_EDGE: f32(cells.picr.first),
      }).get('visit');
    },
    counters: FIRST_CELL + cells.par.count * cells.picr.count,
    uses: { par: true, picr: true },
    rejects: false,
    verifier: (classesAt) => ({
      uniforms({ kept = [] }) {
        const front = kept.map(pointOf);
        const least = (column: number): number =>
          front.findLast(({ par }) => cellOf(par, cells.par) < column)?.picr ?? fromDb(300);
        const leastPicr = range(vectors).map((i) =>
          d.vec4f(least(4 * i), least(4 * i + 1), least(4 * i + 2), least(4 * i + 3)),
        );
        return paretoBound.set({ leastPicr });
      },
      pool: (_, kept) => paretoFront(kept.map(pointOf)).map(({ word }) => word),
      verify(tally, indices) {
        const front = (tally.kept ?? []).map(pointOf);
        const beaten = ({ par, picr }: Point): boolean =>
          front.some((other) => other.par < 0.999999 * par && other.picr < 0.999999 * picr);
        const contenders = [...indices].flatMap(classesAt).flatMap((own) => {
          const { word, size: weight } = own;
          const point = pointOf(word);
          tally.counters[
            FIRST_CELL + cellOf(point.picr, cells.picr) * cells.par.count + cellOf(point.par, cells.par)
          ] += weight;
          return beaten(point) ? [] : { ...point, word: own.members().sort(compareWords)[0] };
        });
        return { ...tally, kept: paretoFront([...front, ...contenders]).map(({ word }) => word) };
      },
    }),
  });
}
