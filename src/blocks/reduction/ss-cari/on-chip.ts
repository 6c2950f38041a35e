import chipShader from '../../../../shaders/reduction/ss-cari-chip.wgsl?raw';
import slotShader from '../../../../shaders/reduction/ss-cari-slot.wgsl?raw';
import subgroupShader from '../../../../shaders/reduction/ss-cari-subgroup.wgsl?raw';
import workgroupShader from '../../../../shaders/reduction/ss-cari-workgroup.wgsl?raw';
import { codelet } from '../../../gpu/fft/codelet.ts';
import { rootTable } from '../../../gpu/fft/passes.ts';
import { loader } from '../../../gpu/values.ts';
import { wgsl, writing } from '../../../gpu/wgsl.ts';
import { divisors, modulo, range } from '../../../theory/integers.ts';
import { rule, type Search, type SearchPlan } from './search.ts';

const MAX_LANES = 256;
/** The samples of each antenna that an invocation can hold. */
const OWNED = { hardware: 8, software: 64 };
const MAX_RADIX = 32;

function addKernel(search: Search, bins: readonly number[][], radix: number, lanes: number, exchange: string): void {
  const { program, data, grid, subblocks, choices } = search;
  const { points, subcarriers } = grid;
  const owned = points / lanes;
  const tones = bins.flat().map((bin, index) => [index, bin]);
  const folded = range(owned).map((place) => tones.filter(([, bin]) => bin % owned === place));
  const folds = Math.max(...folded.map(({ length }) => length));
  const width = subcarriers / subblocks;
  // First the subblocks; then, for the whole signals, the subcarriers that fold onto each run of `radix` places.
  const slots = [
    ...range(subblocks).flatMap((i) =>
      range(radix).map((j) => tones.slice(i * width, (i + 1) * width).find(([, bin]) => bin % radix === j)),
    ),
    ...range(owned / radix).flatMap((column) =>
      range(folds).flatMap((fold) => range(radix).map((j) => folded[column * radix + j].at(fold))),
    ),
  ].flatMap((tone) => tone ?? [subcarriers, 0]);
  const shared = { ...rule, roots: rootTable(program, points), POINTS: points, RADIX: radix, LANES: lanes };
  const slot = wgsl(slotShader, {
    ...shared,
    slots: program.wordTable(slots),
    data: loader(program, data),
    SUBCARRIERS: subcarriers,
  });
  const team = wgsl(exchange, {
    ...shared,
    ...slot.pick('Tone', 'readTone'),
    SHARE: Math.ceil(radix / lanes),
    LEVELS: Math.log2(lanes),
  });
  const kernel = wgsl(chipShader, {
    ...shared,
    ...team.pick('fetch', 'toneOf', 'overLanes'),
    ...{ PAIRS: data.rows / 2, SUBBLOCKS: subblocks, OWNED: owned, COLUMNS: owned / radix, FOLDS: folds },
    dft: codelet(radix),
    wholeDft: codelet(owned),
    choices: writing(choices),
  });
  program.kernel('ss-cari', kernel.get('run'), { workgroupSize: lanes, workgroupsPerFrame: data.rows / 2 });
}

/** The plans that keep a pair's signals in registers through the whole search: none, if subblocks or symbols are long. */
export function onChipPlans(search: Search): SearchPlan[] {
  const { program, grid, subblocks } = search;
  const { points, subcarriers, frequencies } = grid;
  const { software, subgroupSize } = program.target;
  const owned = OWNED[software ? 'software' : 'hardware'];
  const width = subcarriers / subblocks;
  const bins = range(subblocks).map((i) =>
    frequencies.slice(i * width, (i + 1) * width).map((frequency) => modulo(frequency, points)),
  );
  const radix = divisors(points)
    .filter((size) => size <= Math.min(owned, MAX_RADIX))
    .find((size) => bins.every((own) => new Set(own.map((bin) => bin % size)).size === width));
  if (!radix) return [];

  const fitting = divisors(points / radix).filter((lanes) => lanes <= MAX_LANES && points / lanes <= owned);
  const plan = (kind: string, lanes: number, exchange: string): SearchPlan => ({
    name: `${kind} of ${lanes}`,
    add: () => addKernel(search, bins, radix, lanes, exchange),
  });
  return [
    ...fitting.filter((lanes) => lanes === subgroupSize).map((lanes) => plan('subgroup', lanes, subgroupShader)),
    // Here every lane reads for itself, in code that grows with its columns and is slow to compile on a CPU.
    ...fitting
      .filter((lanes) => points / lanes <= Math.max(radix, OWNED.hardware))
      .slice(0, 1)
      .map((lanes) => plan('workgroup', lanes, workgroupShader)),
  ];
}
