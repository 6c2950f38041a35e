import antennasShader from '../../../shaders/measures/ccdf-antennas.wgsl?raw';
import type { Frame } from '../../blocks/frame.ts';
import type { Link } from '../../blocks/link.ts';
import type { Values } from '../../gpu/graph/nodes.ts';
import { computed } from '../../gpu/graph/values.ts';
import type { Program } from '../../gpu/program.ts';
import { wgsl, type Declaration } from '../../gpu/wgsl.ts';
import { range } from '../../theory/integers.ts';
import { FrameGroups } from '../frame-groups.ts';
import type { Job } from '../measure.ts';
import { BINS, recorder, twinRecord } from './histogram.ts';

/** A power ratio that each symbol of a link has, such as its PAPR. */
export interface SymbolRatio {
  readonly costPerFrame: number;
  /** Gives `fn(symbol: u32) -> f32` for later kernels. Symbols are numbered through the batch. */
  gpu(program: Program): Declaration;
  twin(frame: Frame): number[];
}

/** Gives a symbol's largest ratio on any antenna. `powers` has each row's peak power and its mean power. */
export function largestRatio({ antennas }: Link, powers: Values, ownMean: boolean): Declaration {
  return wgsl(antennasShader, { powers, ANTENNAS: antennas.transmitters, OWN_MEAN: ownMean }).get('largestRatio');
}

/** Peak and mean powers, with each row's mean replaced by its symbol's mean over ANTENNAS antennas. */
export function againstArray(powers: Values, ANTENNAS: number): Values {
  return computed(powers.axes, wgsl(antennasShader, { powers, ANTENNAS }).get('againstArray'));
}

/** The link with each antenna's symbol counted as a separate symbol. A frame's symbols may then depend on each other. */
export function withAntennasApart(link: Link): Link {
  const { antennas, symbolsPerFrame } = link;
  const symbols = symbolsPerFrame * antennas.transmitters;
  return {
    ...link,
    antennas: { ...antennas, transmitters: 1 },
    symbolsPerFrame: symbols,
    codeSpansSymbols: symbols > 1,
  };
}

export function twinLargestRatios({ antennas: { transmitters } }: Link, rows: readonly number[]): number[] {
  return range(rows.length / transmitters).map((symbol) =>
    Math.max(...rows.slice(symbol * transmitters, (symbol + 1) * transmitters)),
  );
}

/** Counts every symbol's ratio in a histogram. */
export function histogramJob(link: Link, ratio: SymbolRatio): Job {
  const groups = new FrameGroups(link, BINS);
  return {
    counters: groups.counters,
    costPerFrame: ratio.costPerFrame,
    samplesPerFrame: link.symbolsPerFrame,
    gpu(program) {
      const externals = { ratioOf: ratio.gpu(program), record: recorder(program) };
      const counting = wgsl(antennasShader, { ...externals, setOf: groups.gpu(link.symbolsPerFrame) });
      program.each('histogram', counting.get('visit'), link.symbolsPerFrame, 1);
    },
    twin(frame, tally) {
      for (const value of ratio.twin(frame)) twinRecord(tally, groups.twin(frame), value);
    },
  };
}
