import { d } from 'typegpu';
import shader from '../../../../shaders/reduction/pts-combine.wgsl?raw';
import partShader from '../../../../shaders/reduction/pts-part.wgsl?raw';
import subblockShader from '../../../../shaders/reduction/pts-subblock.wgsl?raw';
import { partsTransform } from '../../../gpu/fft/parts.ts';
import { rowAxes } from '../../../gpu/graph/axes.ts';
import type { Values } from '../../../gpu/graph/nodes.ts';
import { MAX_SAMPLES } from '../../../gpu/graph/transforms.ts';
import { valueBuffer } from '../../../gpu/graph/values.ts';
import type { KernelPlan, Program } from '../../../gpu/program.ts';
import { f32, wgsl, writing, type Storage } from '../../../gpu/wgsl.ts';
import { range } from '../../../theory/integers.ts';
import type { ReductionContext } from '../reduction.ts';
import { patterned } from './patterns.ts';
import { LOWER } from './rotation.ts';

/** The candidates whose peaks an invocation holds in registers. */
const GROUP_BITS = 6;
const SAMPLES_AN_INVOCATION = 1024;

export interface Partition {
  readonly subblocks: number;
  readonly phaseBits: number;
  /** The subblock of each subcarrier. */
  readonly owners: readonly number[];
}

/** The exhaustive search with one transform for each subblock. None where that saves little, or takes too much memory. */
export function combiningPlans(
  program: Program,
  input: Values,
  states: Storage,
  { subblocks, phaseBits, owners }: Partition,
  { waveform, grid: { samplesPerSymbol } }: ReductionContext,
): KernelPlan[] {
  const bits = phaseBits * (subblocks - 1);
  if (2 ** bits <= subblocks || input.rows * subblocks * samplesPerSymbol > MAX_SAMPLES) return [];
  const groupBits = Math.min(bits, GROUP_BITS);
  const groups = 2 ** (bits - groupBits);
  const shared = {
    SUBBLOCKS: subblocks,
    PHASE_BITS: phaseBits,
    PHASES: 2 ** phaseBits,
    CANDIDATES: 2 ** bits,
    POINTS: samplesPerSymbol,
    GROUP: 2 ** groupBits,
    HEADS: 2 ** (groupBits - phaseBits),
    INNER: groupBits / phaseBits,
    LOWER: f32(LOWER),
    states: writing(states),
  };

  const throughBuffer = (): void => {
    const columns = Math.ceil(
      Math.max(
        samplesPerSymbol / SAMPLES_AN_INVOCATION,
        program.tuning.overlapsReads ? program.tuning.waveLanes / groups : 1,
      ),
    );
    const parts = valueBuffer(program, { ...rowAxes(input), subblock: subblocks, sample: samplesPerSymbol });
    const rows = patterned(program, input, {
      patterns: subblocks,
      copies: subblocks,
      shader: partShader,
      valueAt: (subblock, k) => Number(owners[k] === subblock),
      patternOf: wgsl(subblockShader, { SUBBLOCKS: subblocks }).get('patternOf'),
    });
    // A rotation that all subblocks share at a time changes no candidate's power.
    program.drain(waveform.gpu(rows, program).output, { ...parts.sink, ignoresPhase: true });

    const module = wgsl(shader, {
      ...shared,
      COLUMNS: columns,
      VECTORS: 2 ** groupBits / 4,
      UNROLLS_MEMORY: program.tuning.overlapsReads,
      parts: parts.values,
      peaks: writing(program.scratch(d.vec4f, input.rows * columns * (2 ** bits / 4 + 1))),
    });
    program.each('pts-peaks', module.get('findPeaks'), input.rows, groups * columns);
    program.each('pts-decide', module.get('decide'), input.rows, 1);
  };
  const tones = range(subblocks).map((subblock) => range(input.length).filter((k) => owners[k] === subblock));
  const transform = groups === 1 && partsTransform(program, waveform.gpu(input, program).output, tones);
  const sink = wgsl(shader, { ...shared, LEVELS: Math.log2(program.target.subgroupSize ?? 1) });
  return [
    ...(transform
      ? [{ name: 'sums in a subgroup', add: () => transform(sink.pick('consumeParts', 'finishParts')) }]
      : []),
    { name: 'sums of subblocks', add: throughBuffer },
  ];
}
