import { d } from 'typegpu';
import minSumShader from '../../../../shaders/coding/ldpc/min-sum.wgsl?raw';
import columnsShader from '../../../../shaders/coding/ldpc/subgroup-columns.wgsl?raw';
import layerShader from '../../../../shaders/coding/ldpc/subgroup-layer.wgsl?raw';
import shader from '../../../../shaders/coding/ldpc/subgroup.wgsl?raw';
import type { Program } from '../../../gpu/program.ts';
import { adapterKind } from '../../../gpu/target.ts';
import { f32, reading, wgsl, wordArray, writing, type Declaration, type Module } from '../../../gpu/wgsl.ts';
import { columnCount, type QuasiCyclic } from '../../../theory/codes/ldpc/quasi-cyclic.ts';
import { modulo, range } from '../../../theory/integers.ts';
import type { SoftBits } from '../../stage.ts';
import { MOST_MESSAGE, type DecoderPlan, type LdpcDecoder } from './decoder.ts';

/** The kernel has code for each register of messages, which takes some 4 ms to compile on lavapipe and 15 on SwiftShader. */
const MOST_REGISTERS = { wide: 1500, narrow: 800 };
/** The codewords over which it saves that time, if each takes a few iterations. */
const LEAST_WORDS = 10_000;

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

/** Each layer stands behind a test that always passes. A CPU's compiler then finishes one before it begins the next, and spills less. */
function allOf(layers: readonly Module[]): Module {
  const source = `
fn updateLayers(correction: vec2f) {
${layers.map((_, i) => `  if (batch.frames != ${2**31+i}u) { update${i}(correction); }`).join('\n')}
}
fn syndromes() -> u32 {
  return ${layers.map((_, i) => `syndrome${i}()`).join(' | ')};
}`;
  const functions = layers.flatMap((layer, i) => ['update', 'syndrome'].map((name) => [`${name}${i}`, layer.get(name)] as const));
  return wgsl(source, Object.fromEntries(functions));
}

/** Min-sum in the registers of a CPU's subgroup, where the code is quasi-cyclic and small enough. */
export function subgroupPlans(program: Program, { rows, llr }: SoftBits, decoder: LdpcDecoder): DecoderPlan[] {
  const { quasiCyclic: code, dataBits, flooding, iterations, scaling, offset } = decoder;
  const { subgroupSize: lanes } = program.target;
  if (!code || !lanes || decoder.sumProduct) return [];
  const size = code.liftingSize;
  const registers = size % lanes === 0 ? size / lanes : Math.ceil((size - 1) / lanes) + 1;
  const most = adapterKind(program.target) === 'wide-cpu' ? MOST_REGISTERS.wide : MOST_REGISTERS.narrow;
  if (registers >= 32 || registers * code.rows.flat().length > most) return [];

  const add: DecoderPlan['add'] = () => {
    const { last, steps } = shiftsOf(code);
    const sizes = { Z: size, LANES: lanes, REGISTERS: registers, COPIES: flooding ? 2 : 1 };
    const columns = wgsl(columnsShader, { ...sizes, COLUMNS: last.length });
    const state = { ...sizes, ...columns.pick('lane', 'beliefs', 'window', 'signsOf', 'shiftedSigns') };
    const rule = { OFFSET: offset > 0, MOST_MESSAGE: f32(MOST_MESSAGE) };
    const minSumOf = (DEGREE: number): Declaration =>
      program.once(`min-sum ${DEGREE}`, () => wgsl(minSumShader, { ...rule, DEGREE, NODES: 2 * DEGREE }).get('minSum'));
    const layers = code.rows.map((blocks, row) =>
      wgsl(layerShader, {
        ...{ ...state, FLOODING: flooding, DEGREE: blocks.length, minSum: minSumOf(blocks.length) },
        COLUMNS: wordArray(blocks.map(({ column }) => column)),
        SHIFTS: wordArray(steps[row]),
        SHIFTS_FROM_LAST: wordArray(blocks.map(({ column, shift }) => modulo(shift - last[column], size))),
      }),
    );
    const dataColumns = Math.ceil(dataBits / size);
    const KEPT = program.lastIterationOnly ? 1 : iterations;
    const decisions = program.scratch(d.u32, rows * KEPT * dataColumns * lanes);
    const lastIterations = program.scratch(d.u32, rows);
    const shared = { ...sizes, DATA_BITS: dataBits, DATA_COLUMNS: dataColumns, ITERATIONS: iterations, KEPT };
    const run = wgsl(shader, {
      ...{ ...shared, ...state, ...allOf(layers).pick('updateLayers', 'syndromes'), ROWS: rows, COLUMNS: last.length },
      ...{ llr, firstSyndrome: layers[0].get('syndrome'), LAST_SHIFTS: wordArray(last), lastShifts: program.wordTable(last) },
      ...{ decisions: writing(decisions), iterations: writing(lastIterations) },
      parameter: program.parameters([scaling, offset]),
    }).get('run');
    program.kernel('ldpc', run, { workgroupSize: lanes, workgroupsPerFrame: rows });

    const kept = { decisions: reading(decisions), iterations: reading(lastIterations), REGISTERS_A_PIECE: 32 / lanes };
    const length = Math.floor(dataBits / size) * Math.ceil(size / 32) + Math.ceil((dataBits % size) / 32);
    return (ITERATION) => ({ rows, length, piece: wgsl(shader, { ...shared, ...kept, ITERATION }).get('piece') });
  };
  return [{ name: 'subgroup', leastFrames: LEAST_WORDS / rows, add }];
}
