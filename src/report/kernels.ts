import type { CurveBase } from '../experiment/format.ts';
import { totalSeconds, type KernelTime } from '../gpu/profile.ts';
import { grouped } from '../presentation/numbers.ts';
import type { Table } from '../presentation/report.ts';

/** A summary names the kernels that take this share of the device's time. */
const NOTABLE_SHARE = 0.1;

export function wholePercent(share: number): string {
  return `${Math.round(100 * share)}%`;
}

/** Such as "viterbi 53%, demap 40%". */
export function kernelShares(kernels: readonly KernelTime[]): string {
  const total = totalSeconds(kernels);
  const notable = kernels.filter(({ seconds }) => seconds > NOTABLE_SHARE * total);
  return notable.map(({ name, seconds }) => `${name} ${wholePercent(seconds / total)}`).join(', ');
}

/** For each curve that was profiled, where the device's time went. */
export function kernelTables(curves: readonly Pick<CurveBase, 'label' | 'kernels' | 'busyShare'>[]): Table[] {
  return curves.flatMap(({ label, kernels, busyShare = 0 }) => {
    if (!kernels) return [];
    const rows = kernels.map(({ name, seconds, dispatches }) => [
      name,
      seconds.toFixed(4),
      wholePercent(seconds / totalSeconds(kernels) || 0),
      grouped(dispatches),
    ]);
    const title = `The kernels of ${label}: the device was busy for ${wholePercent(busyShare)} of the run`;
    return { title, columns: ['Kernel', 'Time (s)', 'Share', 'Dispatches'], rows };
  });
}
