import partsShader from '../../../../shaders/reduction/ss-cari-parts.wgsl?raw';
import searchShader from '../../../../shaders/reduction/ss-cari-search.wgsl?raw';
import { MAX_SAMPLES } from '../../../gpu/graph/transforms.ts';
import { computed } from '../../../gpu/graph/values.ts';
import type { KernelPlan } from '../../../gpu/program.ts';
import { reading, wgsl, writing } from '../../../gpu/wgsl.ts';
import { clamp } from '../../../theory/integers.ts';
import { choiceWords, pilotTest, rule, subblockEnergiesOf, workgroupPeaks, type Search } from './search.ts';

const LANES = { least: 32, most: 256 };
/** The samples of each antenna that an invocation holds: by choice, and at most. */
const OWNED = { usual: 8, most: 16 };

function addKernels(search: Search, lanes: number): void {
  const { program, waveform, grid, subblocks, choices, data } = search;
  const pairs = data.rows / 2;
  const sizes = { SUBBLOCKS: subblocks, ROWS_A_PAIR: 2 * (subblocks + 1) };
  const energies = subblockEnergiesOf(search);
  const module = wgsl(partsShader, {
    ...sizes,
    ...pilotTest(search),
    WIDTH: grid.subcarriers / subblocks,
    data,
  });

  const rows = computed({ pair: pairs, part: sizes.ROWS_A_PAIR, subcarrier: grid.subcarriers }, module.get('load'));
  const kernel = wgsl(searchShader, {
    ...sizes,
    ...rule,
    PAIRS: pairs,
    POINTS: grid.samplesPerSymbol,
    LANES: lanes,
    OWNED: Math.ceil(grid.samplesPerSymbol / lanes),
    parts: waveform.gpu(rows, program).output,
    overLanes: workgroupPeaks(program, lanes),
    subblockEnergies: reading(energies),
    choices: writing(choices),
    CHOICE_WORDS: choiceWords(subblocks),
  });
  program.kernel('ss-cari', kernel.get('run'), { workgroupSize: lanes, workgroupsPerFrame: pairs });
}

/** For wide subblocks: one transform makes the signals of them all, and one kernel then searches with a pair in registers. */
export function partsPlans(search: Search): KernelPlan[] {
  const { data, grid, subblocks } = search;
  const lanes = clamp(2 ** Math.ceil(Math.log2(grid.samplesPerSymbol / OWNED.usual)), LANES.least, LANES.most);
  const fits =
    grid.samplesPerSymbol <= lanes * OWNED.most && data.rows * (subblocks + 1) * grid.samplesPerSymbol <= MAX_SAMPLES;
  return fits ? [{ name: 'parts', add: () => addKernels(search, lanes) }] : [];
}
