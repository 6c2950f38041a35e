import type { CurveBase } from '../experiment/format.ts';
import { compact, grouped } from '../presentation/numbers.ts';
import type { Table } from '../presentation/report.ts';

function percent(share: number): string {
  return `${(100 * share).toFixed(1)}%`;
}

/** For each curve that was profiled, where the device's time went. */
export function kernelTables(curves: readonly CurveBase[]): Table[] {
  return curves.flatMap(({ label, kernels, busyShare = 0 }) => {
    if (!kernels) return [];
    const total = kernels.reduce((sum, { seconds }) => sum + seconds, 0);
    const rows = kernels.map(({ name, seconds, dispatches }) => [
      name,
      compact(1000 * seconds),
      percent(seconds / total || 0),
      grouped(dispatches),
    ]);
    const title = `The kernels of ${label}: the device was busy for ${percent(busyShare)} of the run`;
    return { title, columns: ['Kernel', 'Time (ms)', 'Share', 'Dispatches'], rows };
  });
}
