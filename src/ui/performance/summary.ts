import { version } from '../../../package.json';
import type { Environment } from '../../experiment/format.ts';
import type { Figure } from '../../presentation/figure.ts';
import { ABSENT, compact } from '../../presentation/numbers.ts';
import type { Table } from '../../presentation/report.ts';
import { kernelShares, wholePercent } from '../../report/kernels.ts';
import { figuresToSvg } from '../../report/svg.ts';
import { SELF_TEST_CHECKS, type Check } from '../../run/self-test.ts';
import { WORKLOADS, type Throughput } from '../../run/throughput.ts';
import gpu from './gpu-rates.json';
import peer from './peer-rates.json';

const OVERSAMPLING = 4;
const [PEER_RATES, GPU_RATES] = [peer, gpu].map(
  ({ symbolsPerSecond }) => new Map(Object.entries(symbolsPerSecond).map(([size, rate]) => [Number(size), rate])),
);
export const PEER_NOTE = `Stored from the benchmark, and not run here: ${peer.name} on ${peer.machine}, and Crestlab's command on an ${gpu.name}.`;
export const FLOP_NOTE =
  'A symbol is one transform of M = 4N points, counted as 5·M·log₂M operations. Random bits, mapping and the histogram are in the time, and not in that count.';

/** What has been measured on this adapter so far. */
export interface Measured {
  readonly environment?: Omit<Environment, 'crestlab'>;
  readonly checks: readonly Check[];
  /** For each of the workloads. */
  readonly laps: readonly (Throughput | undefined)[];
}

export function gigaflops(subcarriers: number, symbolsPerSecond: number): number {
  const points = OVERSAMPLING * subcarriers;
  return (5 * points * Math.log2(points) * symbolsPerSecond) / 1e9;
}

function adapterOf({ environment }: Measured): string {
  return `${environment?.adapter ?? 'This adapter'}${environment?.softwareAdapter ? ' (software)' : ''}`;
}

function planText({ plan }: Pick<Check, 'plan'>): string {
  return Object.entries(plan)
    .map((choice) => choice.join(': '))
    .join('; ');
}

export function throughputFigure(measured: Measured): Figure {
  const own = WORKLOADS.flatMap(({ subcarriers }, i) => {
    const lap = measured.laps[i];
    return subcarriers && lap ? [[subcarriers, lap.rate] as const] : [];
  });
  const labels = [
    `Crestlab on ${adapterOf(measured)}`,
    `${peer.name}, on ${peer.machine}`,
    `Crestlab on an ${gpu.name}`,
  ];
  const series = [own, [...PEER_RATES], [...GPU_RATES]].map((rates, curve) => ({
    curve,
    markers: true,
    x: rates.map(([size]) => size),
    y: rates.map(([, rate]) => rate),
    label: labels[curve],
  }));
  return {
    title: 'Throughput of a CCDF: QPSK at 4× oversampling',
    x: { title: 'Subcarriers, N', log: true, range: [40, 50000] },
    y: { title: 'Symbols a second', log: true },
    series,
  };
}

export function rateTable({ laps }: Measured): Table {
  const rows = WORKLOADS.map(({ name, unit, subcarriers = 0 }, i) => {
    const [rate, peerRate, gpuRate] = [laps[i]?.rate, PEER_RATES.get(subcarriers), GPU_RATES.get(subcarriers)];
    const { kernels, busyShare } = laps[i] ?? {};
    return [
      name,
      rate ? `${compact(rate)} ${unit}/s` : ABSENT,
      rate && subcarriers ? compact(gigaflops(subcarriers, rate)) : ABSENT,
      peerRate ? `${compact(peerRate)} ${unit}/s` : ABSENT,
      rate && peerRate ? `${Number((rate / peerRate).toPrecision(2))}×` : ABSENT,
      gpuRate ? `${compact(gpuRate)} ${unit}/s` : ABSENT,
      busyShare === undefined ? ABSENT : wholePercent(busyShare),
      kernels ? kernelShares(kernels) : ABSENT,
    ];
  });
  return {
    title: 'Rates',
    columns: ['Job', 'Here', 'GFLOP/s', `${peer.name}, stored`, 'Ratio', `${gpu.name}, stored`, 'Busy', 'Kernels'],
    rows,
  };
}

function selfTestLine({ checks, environment }: Measured): string {
  if (environment?.backend === 'cpu') return 'Self-test: none without WebGPU';
  const left = SELF_TEST_CHECKS - checks.length;
  const passed = `${checks.filter((check) => check.passed).length} of ${SELF_TEST_CHECKS} passed`;
  return `Self-test: ${passed}${left > 0 ? `, and ${left} did not run. This report is incomplete` : ''}`;
}

export function reportText(measured: Measured): string {
  const { columns, rows } = rateTable(measured);
  const plans = measured.laps.map((lap) => planText(lap ?? { plan: {} }));
  const table = [[...columns, 'Plan'], [...columns, ''].map(() => '---'), ...rows.map((row, i) => [...row, plans[i]])];
  return [
    `Crestlab ${version}; ${adapterOf(measured)}; ${navigator.userAgent}`,
    selfTestLine(measured),
    ...measured.checks
      .filter(({ passed }) => !passed)
      .map((check) => `FAILED ${check.name}: ${check.detail}; ${planText(check)}`),
    '',
    ...table.map((cells) => `| ${cells.join(' | ')} |`),
    '',
    PEER_NOTE,
    FLOP_NOTE,
  ].join('\n');
}

/** A picture to share: the throughput against N, with the best rate in its title. */
export function cardSvg(measured: Measured): string {
  const best = Math.max(
    ...WORKLOADS.map(({ subcarriers }, i) => (subcarriers ? gigaflops(subcarriers, measured.laps[i]?.rate ?? 0) : 0)),
  );
  const title = `Crestlab ${version}: OFDM peaks at up to ${compact(best)} GFLOP/s`;
  return figuresToSvg(
    [{ ...throughputFigure(measured), title }],
    [`${selfTestLine(measured)}. ${PEER_NOTE}`, FLOP_NOTE],
  );
}
