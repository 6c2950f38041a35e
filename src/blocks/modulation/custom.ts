import shader from '../../../shaders/modulation/listed.wgsl?raw';
import { wgsl, complexArray } from '../../gpu/wgsl.ts';
import { type WrittenVector, complexOf, complexVector } from '../../options/arrays.ts';
import { family } from '../../options/component.ts';
import { refuse } from '../../options/errors.ts';
import { choice } from '../../options/fields.ts';
import { nearest, quote } from '../../options/phrases.ts';
import { scaleSignal, meanPower, magnitude, subtract } from '../../theory/complex.ts';
import type { Constellation } from './constellation.ts';
import { type Modulation, mapper } from './mapper.ts';

/** The demapper measures the distance to every point. */
const MAX_POINTS = 256;
/** Points that lie nearer than this share of the RMS amplitude are the same. */
const LEAST_DISTANCE = 1e-4;

function constellationOf(written: WrittenVector): Constellation {
  const bitsPerPoint = Math.log2(written.length);
  if (!Number.isInteger(bitsPerPoint))
    refuse(
      'points',
      `${written.length} points take no whole number of bits. ${nearest([Math.floor, Math.ceil].map((round) => 2 ** round(bitsPerPoint)))}`,
    );
  const given = written.map(complexOf);
  const points = scaleSignal(given, (meanPower(given) || 1) ** -0.5);
  points.forEach((point, label) => {
    const same = points.findIndex((other) => magnitude(subtract(other, point)) < LEAST_DISTANCE);
    if (same < label)
      refuse(
        `points[${label}]`,
        `${quote(written[label])} is the point of label ${same} too, so no receiver could tell them apart. Move one.`,
      );
  });
  const point = wgsl(shader, { POINTS: complexArray(points), LAST_LABEL: points.length - 1 }).get('point');
  return { family: 'custom', bitsPerPoint, points, axis: points, point };
}

export const customModulation = family<undefined, Modulation>()({
  type: 'custom',
  help: 'Your own constellation, which is scaled to a mean power of 1',
  options: {
    points: complexVector(2, MAX_POINTS).describe(
      'The points as [re, im], in the order of their labels, whose first bit is the highest. The command reads them with --points-from',
    ),
    llr: choice('max-log', 'exact').default('max-log').describe('Demapper: max-log LLRs, or exact LLRs'),
  },
  build: ({ points, llr }) => mapper(constellationOf(points), llr),
});
