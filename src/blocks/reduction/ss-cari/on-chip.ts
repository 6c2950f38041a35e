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
  const slots = bins.flatMap((own, subblock) =>
    range(radix).flatMap((j) => {
      const place = own.findIndex((bin) => bin % radix === j);
      return place < 0 ? [subcarriers, 0] : [subblock * own.length + place, own[place]];
    }),
  );
  const shared = { ...rule, roots: rootTable(program, points), POINTS: points, RADIX: radix, LANES: lanes };
  const slot = wgsl(slotShader, {
    ...shared,
    slots: program.wordTable(slots),
    data: loader(program, data),
    SUBCARRIERS: subcarriers,
  });
  const team = wgsl(exchange, {
    ...shared,
    ...slot.pick('Slot', 'readSlot'),
    SHARE: Math.ceil(radix / lanes),
    LEVELS: Math.log2(lanes),
  });
  const kernel = wgsl(chipShader, {
    ...shared,
    ...team.pick('fetch', 'slot', 'overLanes'),
    ...{ PAIRS: data.rows / 2, SUBBLOCKS: subblocks, OWNED: points / lanes, OWNED_COLUMNS: points / lanes / radix },
    dft: codelet(radix),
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
    ...fitting.slice(0, 1).map((lanes) => plan('workgroup', lanes, workgroupShader)),
  ];
}
