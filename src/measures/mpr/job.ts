import type { Allocation } from '../../blocks/allocation/index.ts';
import { SLOT_SYMBOLS } from '../../blocks/dmrs.ts';
import type { Link } from '../../blocks/link.ts';
import { range } from '../../theory/integers.ts';
import { lazy } from '../../theory/lazy.ts';
import type { Efficiency, Estimated } from '../facts.ts';
import { gridOf, transformCost, transmitterCost, type Job, type Tally } from '../measure.ts';
import { EnvelopeSums } from '../spectrum/envelope.ts';
import { exactly, Sums } from '../sums.ts';
import { analyser, type Demodulated } from './analyser.ts';
import { bandSums, segmentSpectra } from './bands.ts';
import { cellEdges, Spectrum } from './cells.ts';

// One job counts all that RAN4's limits need at one drive: the spectrum, the power in each resource block, the EVM and the ripple.

/** What a job is to count. */
export interface EmissionScope {
  /** The resource blocks whose powers count: this many on each side of the allocation. Absent for the spectrum alone. */
  readonly blocksAround?: readonly [below: number, above: number];
  /** The groups of frames that are kept apart, for intervals. */
  readonly groups: number;
}

/** What a tally says of a signal, wherever its allocation lies. */
export interface Emissions extends Partial<Demodulated> {
  readonly spectrum: () => Spectrum;
}

export interface EmissionJob {
  readonly job: Job;
  /** Gives any figure of the emissions, with its interval. Nothing before enough has been counted. */
  readonly read: (tally: Tally) => ((figure: (emissions: Emissions) => number) => Estimated) | undefined;
  /** The efficiency, which is half the mean output power over that at saturation in class A. */
  readonly efficiency: (tally: Tally) => Efficiency | undefined;
}

/** A frame is a closed loop of at least one slot, with any DMRS. */
export function emissionJob(link: Link, allocation: Allocation, { blocksAround, groups }: EmissionScope): EmissionJob {
  const grid = gridOf(link);
  const transmitter = link.transmitter(link.dmrs ? 1 : Math.ceil(SLOT_SYMBOLS / link.symbolsPerCodeword), true);
  const [{ symbols }, edges] = [transmitter, cellEdges(allocation, grid)];
  const cells = edges.length - 1;
  const receiver = blocksAround && analyser(link, symbols, blocksAround, cells);
  const sums = new Sums(cells + (receiver?.quantities ?? 0), groups);
  const envelope = new EnvelopeSums(link.amplifier, sums.counters);
  const [welch, inCells, counting] = [
    segmentSpectra(grid, symbols),
    bandSums(grid, edges, sums, 0),
    receiver?.counting(sums),
  ];
  const emissionsOf = (mean: (quantity: number) => number): Emissions => ({
    spectrum: lazy(
      () =>
        new Spectrum(
          edges,
          range(cells).map((cell) => mean(cell)),
        ),
    ),
    ...receiver?.read(mean),
  });
  return {
    job: {
      counters: sums.counters + envelope.counters,
      costPerFrame: symbols * (transmitterCost(link) / link.symbolsPerFrame + 8 * transformCost(grid.samplesPerSymbol)),
      samplesPerFrame: symbols,
      gpu(program) {
        const sent = transmitter.gpu(program);
        envelope.gpu(program, sent.at.frontEnd(), sent.at.stream());
        inCells.gpu(welch.gpu(sent.at.stream(), program), program);
        counting?.gpu(sent, program);
      },
      twin(frame, tally) {
        const sent = transmitter.twin(frame);
        envelope.twin(tally, frame, sent.at.frontEnd().flat(), sent.at.stream().flat());
        inCells.twin(welch.twin(sent.at.stream()[0]), frame, tally);
        counting?.twin(sent, frame, tally);
      },
    },
    read(tally) {
      if (groups > 1) {
        const estimate = sums.read(tally);
        return estimate && ((figure) => estimate((mean) => figure(emissionsOf(mean))));
      }
      const totals = sums.totals(tally.counters);
      const emissions = emissionsOf((quantity) => totals[quantity] / tally.frames);
      return tally.frames > 0 ? (figure) => exactly(figure(emissions)) : undefined;
    },
    efficiency: (tally) => envelope.read(tally).efficiency,
  };
}
