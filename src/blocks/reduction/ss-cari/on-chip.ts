import chipShader from '../../../../shaders/reduction/ss-cari-chip.wgsl?raw';
import slotShader from '../../../../shaders/reduction/ss-cari-slot.wgsl?raw';
import subgroupShader from '../../../../shaders/reduction/ss-cari-subgroup.wgsl?raw';
import workgroupShader from '../../../../shaders/reduction/ss-cari-workgroup.wgsl?raw';
import { angles } from '../../../gpu/angles.ts';
import { codelet } from '../../../gpu/fft/codelet.ts';
import type { KernelPlan } from '../../../gpu/program.ts';
import { wgsl, writing } from '../../../gpu/wgsl.ts';
import { clamp, divisors, modulo, range } from '../../../theory/integers.ts';
import { choiceWords, rule, workgroupPeaks, type Search } from './search.ts';

const MAX_LANES = 256;
/** The samples of each antenna that a lane of a workgroup holds: at least, and at most, since its code grows with them. */
const LEAST_WORKGROUP_OWNED = 8;
const MAX_WORKGROUP_OWNED = 32;

/** Past this radix or these samples a lane, a software adapter takes several seconds to compile the kernel, which only a long job repays. */
const QUICK = { radix: 8, owned: 64 };

const EXCHANGES = { subgroup: subgroupShader, workgroup: workgroupShader };
type Exchange = keyof typeof EXCHANGES;

function addKernel(search: Search, bins: readonly number[][], radix: number, lanes: number, exchange: Exchange): void {
  const { program, data, grid, waveform, subblocks, choices } = search;
  const { samplesPerSymbol, subcarriers } = grid;
  const owned = samplesPerSymbol / lanes;
  const tones = bins.flat().map((bin, index) => [index, bin]);
  const folded = range(owned).map((position) => tones.filter(([, bin]) => bin % owned === position));
  const folds = Math.max(...folded.map(({ length }) => length));
  const width = subcarriers / subblocks;
  // First the subcarriers that fold onto each run of `radix` positions; then the subblocks, without their pilots.
  const slots = [
    ...range(owned / radix).flatMap((column) =>
      range(folds).flatMap((fold) => range(radix).map((j) => folded[column * radix + j].at(fold))),
    ),
    ...range(subblocks).flatMap((i) =>
      range(radix).map((j) =>
        tones
          .slice(i * width, (i + 1) * width)
          .find(([index, bin]) => bin % radix === j && !waveform.pilots?.has(index)),
      ),
    ),
  ].map(([index, bin] = [subcarriers, 0]) => index * 2 ** 16 + bin);
  const shared = { ...rule, POINTS: samplesPerSymbol, RADIX: radix, LANES: lanes };
  const slot = wgsl(slotShader, {
    ...shared,
    slots: program.wordTable(slots),
    data,
    SUBCARRIERS: subcarriers,
    WHOLE: Math.floor(2 ** 32 / samplesPerSymbol),
    REST: 2 ** 32 % samplesPerSymbol,
    ...angles,
  });
  const team = wgsl(EXCHANGES[exchange], {
    ...shared,
    ...slot.pick('Tone', 'readTone', 'energiesOf'),
    SHARE: Math.ceil(radix / lanes),
    LEVELS: Math.log2(lanes),
  });
  const kernel = wgsl(chipShader, {
    ...shared,
    ...slot.pick('phaseAt'),
    ...team.pick('fetch', 'toneOf', 'inAnyLane'),
    overLanes: exchange === 'subgroup' ? team.get('overLanes') : workgroupPeaks(program, lanes),
    PAIRS: data.rows / 2,
    SUBBLOCKS: subblocks,
    OWNED: owned,
    COLUMNS: owned / radix,
    FOLDS: folds,
    CHOICE_WORDS: choiceWords(subblocks),
    // On SwiftShader's 4 lanes the branches cost more than they save.
    DROPS: exchange === 'subgroup' && lanes > 4,
    dft: codelet(radix, program.target),
    wholeDft: codelet(owned, program.target),
    choices: writing(choices),
  });
  program.kernel('ss-cari', kernel.get('run'), { workgroupSize: lanes, workgroupsPerFrame: data.rows / 2 });
}

/** The plans that keep a pair's signals in registers through the whole search: none, if subblocks or symbols are long. */
export function onChipPlans(search: Search): KernelPlan[] {
  const { program, grid, subblocks } = search;
  const { samplesPerSymbol, subcarriers, frequencies } = grid;
  const { heldSamples: owned, largestRadix } = program.tuning;
  const width = subcarriers / subblocks;
  const bins = range(subblocks).map((i) =>
    frequencies.slice(i * width, (i + 1) * width).map((frequency) => modulo(frequency, samplesPerSymbol)),
  );
  const radix = divisors(samplesPerSymbol)
    .filter((size) => size <= largestRadix)
    .find((size) => bins.every((own) => new Set(own.map((bin) => bin % size)).size === width));
  if (!radix) return [];

  const fitting = divisors(samplesPerSymbol / radix).filter(
    (lanes) => lanes <= MAX_LANES && samplesPerSymbol / lanes <= owned,
  );
  const plan = (exchange: Exchange, lanes: number): KernelPlan => ({
    suitsCpu: exchange === 'subgroup' && radix <= QUICK.radix && samplesPerSymbol / lanes <= QUICK.owned,
    name: `${exchange} of ${lanes}`,
    add: () => addKernel(search, bins, radix, lanes, exchange),
  });
  return [
    ...fitting
      .filter((lanes) => samplesPerSymbol / lanes <= clamp(radix, LEAST_WORKGROUP_OWNED, MAX_WORKGROUP_OWNED))
      .slice(0, 1)
      .map((lanes) => plan('workgroup', lanes)),
    ...fitting.filter((lanes) => lanes === program.target.subgroupSize).map((lanes) => plan('subgroup', lanes)),
  ];
}
