import shader from '../../../shaders/modulation/relabel.wgsl?raw';
import { complex, wgsl, wordArray, type Externals } from '../../gpu/wgsl.ts';
import { multiply, phasor } from '../../theory/complex.ts';
import { bitsOf, range, sum } from '../../theory/integers.ts';
import { withLlr, type SoftBits } from '../stage.ts';
import type { Constellation, Relabelling } from './constellation.ts';

export type StandardLabelling = '3gpp' | '802.11';

function constantsOf({ positions, inverted }: Relabelling): Externals {
  return { BITS: positions.length, POSITIONS: wordArray(positions), INVERTED: inverted };
}

function onDiagonal(bpsk: Constellation): Constellation {
  const turn = phasor(1 / 8);
  const points = bpsk.points.map((point) => multiply(point, turn));
  const TURN = complex(turn);
  return { ...bpsk, points, axis: points, point: wgsl(shader, { grayPoint: bpsk.point, TURN }).get('turnedPoint') };
}

/** Gray BPSK or square QAM as a standard labels it. 3GPP's axes take the bits in turn, and 802.11's labels are the complements. */
export function withStandardLabels(gray: Constellation, standard: StandardLabelling): Constellation {
  const { bitsPerPoint } = gray;
  const inverted = standard === '802.11';
  if (!inverted && bitsPerPoint === 1) return onDiagonal(gray);
  const positions = range(bitsPerPoint).map((i) => (inverted ? i : (i % 2) * (bitsPerPoint / 2) + Math.floor(i / 2)));
  const grayLabel = (label: number): number =>
    sum(
      [...bitsOf(label, bitsPerPoint)].map((bit, i) => (bit ^ Number(inverted)) << (bitsPerPoint - 1 - positions[i])),
    );
  const relabelling = { positions, inverted };
  return {
    ...gray,
    relabelling,
    points: gray.points.map((_, label) => gray.points[grayLabel(label)]),
    point: wgsl(shader, { grayPoint: gray.point, ...constantsOf(relabelling) }).get('point'),
  };
}

/** The LLRs of a constellation's own labels, from those of the Gray labels. */
export function relabelledOnGpu(soft: SoftBits, { relabelling }: Constellation): SoftBits {
  return relabelling
    ? withLlr(soft, wgsl(shader, { grayLlr: soft.llr, ...constantsOf(relabelling) }).get('llr'))
    : soft;
}
