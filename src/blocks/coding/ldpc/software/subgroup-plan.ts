import { d } from 'typegpu';
import minSumShader from '../../../../../shaders/coding/ldpc/software/min-sum.wgsl?raw';
import columnsShader from '../../../../../shaders/coding/ldpc/software/subgroup-columns.wgsl?raw';
import layerShader from '../../../../../shaders/coding/ldpc/software/subgroup-layer.wgsl?raw';
import shader from '../../../../../shaders/coding/ldpc/software/subgroup.wgsl?raw';
import { wordCount } from '../../../../gpu/graph/bits.ts';
import type { Program } from '../../../../gpu/program.ts';
import { adapterKind } from '../../../../gpu/target.ts';
import {
  f32,
  reading,
  wgsl,
  wordArray,
  writing,
  type Declaration,
  type Externals,
  type Module,
} from '../../../../gpu/wgsl.ts';
import { columnCount, type QuasiCyclic } from '../../../../theory/codes/ldpc/quasi-cyclic.ts';
import { modulo, range } from '../../../../theory/integers.ts';
import type { SoftBits } from '../../../stage.ts';
import { MOST_MESSAGE, type DecoderPlan, type LdpcDecoder } from '../decoder.ts';

/** The kernel has code for each register of messages, which takes some 4 ms to compile on lavapipe and 15 on SwiftShader. */
const MOST_REGISTERS = { wide: 1500, narrow: 800 };
/** The codewords after which the kernel repays its compile time, if each takes a few iterations. */
const LEAST_WORDS = 25_000;

/** A layer shifts its columns on from where the last one left them, so an iteration ends with each at its last layer's shift. */
function shiftsOf(code: QuasiCyclic): { last: number[]; steps: number[][] } {
  const last = range(columnCount(code)).fill(0);
  for (const { column, shift } of code.rows.flat()) last[column] = shift;
  const current = [...last];
  const steps = code.rows.map((blocks) =>
    blocks.map(({ column, shift }) => {
      const step = modulo(shift - current[column], code.liftingSize);
      current[column] = shift;
      return step;
    }),
  );
  return { last, steps };
}

/** Gives `updateLayers` and `syndromes` of subgroup.wgsl. */
function joined(layers: readonly Module[], Signs: Declaration): Externals {
  // Each layer stands behind a test that always passes. It is then a basic block of its own, which compiles in half the time.
  const source = `
fn updateLayers(correction: vec2f) {
${layers.map((_, i) => `  if (batch.frames != ${2 ** 31 + i}u) { update${i}(correction); }`).join('\n')}
}
fn syndromes(signs: Signs) -> u32 {
  return ${layers.map((_, i) => `syndrome${i}(signs)`).join(' | ')};
}`;
  const functions = layers.flatMap((layer, i) =>
    ['update', 'syndrome'].map((name) => [`${name}${i}`, layer.get(name)] as const),
  );
  return wgsl(source, { ...Object.fromEntries(functions), Signs }).pick('updateLayers', 'syndromes');
}

/** The registers of a column. Unless it fills them, they go on until any `lanes` neighbours lie side by side. */
function registersOf({ liftingSize }: QuasiCyclic, lanes: number): number {
  return liftingSize % lanes === 0 ? liftingSize / lanes : Math.ceil((liftingSize - 1) / lanes) + 1;
}

/** What subgroup.wgsl expects of a code's columns and layers. */
function linkedLayers(code: QuasiCyclic, { flooding, offset }: LdpcDecoder, lanes: number): Externals {
  const { last, steps } = shiftsOf(code);
  const sizes = { Z: code.liftingSize, LANES: lanes, REGISTERS: registersOf(code, lanes), COPIES: flooding ? 2 : 1 };
  const columns = wgsl(columnsShader, { ...sizes, COLUMNS: last.length });
  const state = { ...sizes, ...columns.pick('Signs', 'lane', 'beliefs', 'window', 'hardDecisions', 'shiftedSigns') };
  const rule = { OFFSET: offset > 0, MOST_MESSAGE: f32(MOST_MESSAGE) };
  const degrees = code.rows.map((blocks) => blocks.length);
  const minSums = new Map(
    degrees.map((DEGREE) => [DEGREE, wgsl(minSumShader, { ...rule, DEGREE, NODES: 2 * DEGREE })]),
  );
  const layers = code.rows.map((blocks, row) =>
    wgsl(layerShader, {
      ...state,
      FLOODING: flooding,
      DEGREE: blocks.length,
      ...minSums.get(blocks.length)?.pick('minSum'),
      COLUMNS: wordArray(blocks.map(({ column }) => column)),
      SHIFTS: wordArray(steps[row]),
      SHIFTS_FROM_LAST: wordArray(blocks.map(({ column, shift }) => modulo(shift - last[column], code.liftingSize))),
    }),
  );
  return {
    ...state,
    ...joined(layers, columns.get('Signs')),
    COLUMNS: last.length,
    LAST_SHIFTS: wordArray(last),
  };
}

/** Min-sum in the registers of a CPU's subgroup, where the code is quasi-cyclic and small enough. */
export function subgroupPlans(program: Program, soft: SoftBits, decoder: LdpcDecoder): DecoderPlan[] {
  const { quasiCyclic: code, dataBits, iterations, scaling, offset } = decoder;
  const { software, subgroupSize: lanes } = program.target;
  if (!software || !code || !lanes || decoder.sumProduct) return [];
  const registers = registersOf(code, lanes);
  const most = adapterKind(program.target) === 'wide-cpu' ? MOST_REGISTERS.wide : MOST_REGISTERS.narrow;
  // A lane's hard decisions on a column must fit one word.
  if (registers >= 32 || registers * code.rows.flat().length > most) return [];

  const { rows } = soft;
  const add: DecoderPlan['add'] = () => {
    const size = code.liftingSize;
    const DATA_COLUMNS = Math.ceil(dataBits / size);
    const decisions = program.scratch(d.u32, rows * iterations * DATA_COLUMNS * lanes);
    const lastIterations = program.scratch(d.u32, rows);
    const run = wgsl(shader, {
      ...linkedLayers(code, decoder, lanes),
      llr: soft.llr,
      ROWS: rows,
      DATA_COLUMNS,
      ITERATIONS: iterations,
      decisions: writing(decisions),
      iterations: writing(lastIterations),
      parameter: program.parameters([scaling, offset]),
    }).get('run');
    program.kernel('ldpc', run, { workgroupSize: lanes, workgroupsPerFrame: rows });

    const kept = {
      Z: size,
      LANES: lanes,
      REGISTERS_A_PIECE: 32 / lanes,
      DATA_BITS: dataBits,
      DATA_COLUMNS,
      ITERATIONS: iterations,
      decisions: reading(decisions),
      iterations: reading(lastIterations),
    };
    const length = Math.floor(dataBits / size) * wordCount(size) + wordCount(dataBits % size);
    return (ITERATION) => ({ rows, length, piece: wgsl(shader, { ...kept, ITERATION }).get('piece') });
  };
  return [{ name: 'subgroup', leastFrames: LEAST_WORDS / rows, add }];
}
