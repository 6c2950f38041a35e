import { d } from 'typegpu';
import rowShader from '../../../../shaders/coding/ldpc/base-row.wgsl?raw';
import rulesShader from '../../../../shaders/coding/ldpc/check-rules.wgsl?raw';
import shader from '../../../../shaders/coding/ldpc/registers.wgsl?raw';
import voteShader from '../../../../shaders/common/vote.wgsl?raw';
import { wordCount } from '../../../gpu/graph/bits.ts';
import type { Program } from '../../../gpu/program.ts';
import { usableWorkgroupBytes } from '../../../gpu/target.ts';
import {
  f32,
  reading,
  wgsl,
  wordArray,
  writing,
  type External,
  type Externals,
  type Module,
} from '../../../gpu/wgsl.ts';
import { columnCount, type Circulant, type QuasiCyclic } from '../../../theory/codes/ldpc/quasi-cyclic.ts';
import { range, sum } from '../../../theory/integers.ts';
import type { SoftBits } from '../../stage.ts';
import { checkNode } from './check-node.ts';
import { MOST_MESSAGE, REGISTER_EDGES, type DecoderPlan, type LdpcDecoder } from './decoder.ts';

/** Two minima and a tag take fewer registers than the messages of a check of these degrees. The tag must fit a word. */
const DEGREES_AS_MINIMA = { least: 3, most: 27 };

/** A row of the base graph: its edges to the columns whose beliefs are in workgroup memory, and any edge to a degree-1 column. */
interface BaseRow {
  readonly edges: readonly Circulant[];
  readonly leaf?: Circulant;
}

interface Graph {
  readonly rows: readonly BaseRow[];
  /** The columns that have beliefs. */
  readonly shared: readonly number[];
}

function graphOf(code: QuasiCyclic): Graph {
  const blocks = code.rows.flat();
  const isLeaf = ({ column }: Circulant): boolean =>
    column >= code.dataColumns && blocks.filter((block) => block.column === column).length === 1;
  const rows = code.rows.map((row) => {
    const leaf = row.findLast(isLeaf);
    return { leaf, edges: row.filter((block) => block !== leaf) };
  });
  const used = new Set([...range(code.dataColumns), ...rows.flatMap(({ edges }) => edges.map(({ column }) => column))]);
  return { rows, shared: range(columnCount(code)).filter((column) => used.has(column)) };
}

/** A row waits at a barrier if another invocation has touched one of its beliefs since the last barrier. */
function waitsOf(rows: readonly BaseRow[]): boolean[] {
  const shifts = new Map<number, number>();
  return rows.map(({ edges }) => {
    const waits = edges.some(({ column, shift }) => (shifts.get(column) ?? shift) !== shift);
    if (waits) shifts.clear();
    for (const { column, shift } of edges) shifts.set(column, shift);
    return waits;
  });
}

/** Where each row's tag lies, none across two words, and the words that they take. */
function tagPositions(rows: readonly BaseRow[]): { positions: Externals[]; words: number } {
  let end = 0;
  const positions = rows.map(({ edges: { length } }) => {
    const TAG_BITS = length + Math.ceil(Math.log2(length));
    const first = (end % 32) + TAG_BITS > 32 ? 32 * wordCount(end) : end;
    end = first + TAG_BITS;
    return { TAG_BITS, TAG_WORD: Math.floor(first / 32), TAG_SHIFT: first % 32 };
  });
  return { positions, words: wordCount(end) };
}

/** The functions of registers.wgsl that go through all rows. */
function overRows(modules: readonly Module[], waits: readonly boolean[]): Externals {
  const each = (line: (row: number) => string): string[] => range(modules.length).map(line);
  const source = `
fn startAll(row: u32, z: u32) {
  ${each((row) => `start${row}(row, z);`).join('\n  ')}
}
fn updateAll(z: u32) {
  ${each((row) => `${waits[row] ? 'workgroupBarrier(); ' : ''}update${row}(z);`).join('\n  ')}
}
fn anyOtherFails(z: u32) -> bool {
  return ${['false', ...each((row) => `fails${row}(z)`).slice(1)].join(' | ')};
}`;
  const functions = modules.flatMap((module, row) =>
    ['start', 'update', 'fails'].map((name) => [`${name}${row}`, module.get(name)] as const),
  );
  const all = wgsl(source, Object.fromEntries(functions)).pick('startAll', 'updateAll', 'anyOtherFails');
  return { ...all, firstFails: modules[0].get('fails') };
}

function addKernel(
  program: Program,
  { rows, llr }: SoftBits,
  decoder: LdpcDecoder,
  { code, graph, asMinima }: { code: QuasiCyclic; graph: Graph; asMinima: boolean },
): ReturnType<DecoderPlan['add']> {
  const { dataBits, iterations, sumProduct, scaling, offset } = decoder;
  const Z = code.liftingSize;
  const DATA_COLUMNS = Math.ceil(dataBits / Z);
  const sizes = { Z, DATA_COLUMNS, SIGN_WORDS: wordCount(DATA_COLUMNS), ITERATIONS: iterations, DATA_BITS: dataBits };
  const decisions = program.scratch(d.u32, rows * iterations * sizes.SIGN_WORDS * Z);
  const lastIterations = program.scratch(d.u32, rows);
  const tags = tagPositions(graph.rows);
  const externals: Record<string, External> = {
    ...sizes,
    llr,
    ROWS: rows,
    anyVotes: wgsl(voteShader).get('anyVotes'),
    SHARED: graph.shared.length,
    TAG_WORDS: tags.words,
    LEAF_WORDS: wordCount(graph.rows.length),
    columns: program.wordTable(graph.shared),
    parameter: program.parameters([scaling, offset]),
    decisions: writing(decisions),
    lastIterations: writing(lastIterations),
  };
  const kernel = wgsl(shader, externals);
  const node = checkNode(decoder);

  const moduleOf = ({ edges, leaf }: BaseRow, row: number): Module => {
    const shape = { DEGREE: edges.length, HAS_LEAF: leaf !== undefined };
    const rules = wgsl(rulesShader, {
      ...shape,
      ...node,
      ...tags.positions[row],
      ...kernel.pick('correction', 'tags'),
      HAS_OFFSET: offset > 0,
      MOST_MESSAGE: f32(MOST_MESSAGE),
    });
    const minima = asMinima && edges.length >= DEGREES_AS_MINIMA.least && edges.length <= DEGREES_AS_MINIMA.most;
    return wgsl(rowShader, {
      ...shape,
      ...kernel.pick('beliefs', 'leafSigns'),
      Z,
      llr,
      SLOTS: wordArray(edges.map(({ column }) => graph.shared.indexOf(column))),
      SHIFTS: wordArray(edges.map(({ shift }) => shift % Z)),
      LEAF_COLUMN: leaf?.column ?? 0,
      LEAF_SHIFT: (leaf?.shift ?? 0) % Z,
      LEAF_BIT: row,
      lastMessages: rules.get(minima ? 'messagesFromMinima' : 'keptMessages'),
      nextMessages: rules.get(minima ? 'minSumAsMinima' : sumProduct ? 'sumProduct' : 'minSum'),
    });
  };
  // The kernel calls the rows, and they use its memory.
  Object.assign(externals, overRows(graph.rows.map(moduleOf), waitsOf(graph.rows)));
  program.kernel('ldpc', kernel.get('run'), { workgroupSize: Z, workgroupsPerFrame: rows });

  return (ITERATION) => {
    const results = { decisions: reading(decisions), lastIterations: reading(lastIterations) };
    const piece = wgsl(shader, { ...sizes, ...results, ITERATION }).get('decidedWord');
    return { rows, length: wordCount(dataBits), piece };
  };
}

/** A GPU's plans for the layered decoding of a quasi-cyclic code whose beliefs fit a workgroup's memory, the default first. */
export function registerPlans(program: Program, soft: SoftBits, decoder: LdpcDecoder): DecoderPlan[] {
  const { quasiCyclic: code, flooding, sumProduct } = decoder;
  const { target } = program;
  if (!code || flooding || code.liftingSize > target.workgroupSize) return [];
  const graph = graphOf(code);
  if (4 * code.liftingSize * graph.shared.length > usableWorkgroupBytes(target)) return [];

  const edges = sum(graph.rows.map((row) => row.edges.length));
  const plan = (name: string, asMinima: boolean): DecoderPlan => ({
    name,
    onlyOn: 'gpu',
    add: () => addKernel(program, soft, decoder, { code, graph, asMinima }),
  });
  const whole = edges <= REGISTER_EDGES.most ? [plan('messages in registers', false)] : [];
  const minima = sumProduct ? [] : [plan('minima in registers', true)];
  return edges <= REGISTER_EDGES.comfortable ? [...whole, ...minima] : [...minima, ...whole];
}
