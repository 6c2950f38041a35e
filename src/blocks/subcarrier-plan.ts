// How a symbol's points reach its subcarriers: through any precoder and extension, and between the pilots and reserved tones.

import { within } from '../options/errors.ts';
import type { Antennas } from './mimo/antennas.ts';
import type { Reduction } from './reduction/reduction.ts';
import { type Shaping, withExtension } from './waveform/extension.ts';
import { type Layout, layoutOf, carrying } from './waveform/layout.ts';
import type { Precoder } from './waveform/precoder.ts';
import type { Waveform } from './waveform/waveform.ts';

/** Where a code would fill a symbol and there is no waveform. */
const POINTS_WITHOUT_WAVEFORM = 1024;

export interface SubcarrierPlan {
  /** The layout's `dataPoints` are the mapper's. */
  readonly layout: Layout;
  readonly shaping?: Shaping;
  readonly precoder?: Precoder;
  /** The precoder's outputs, which the weights act on. Without one they are the points. */
  readonly outputs: number;
}

export function subcarrierPlanOf(
  waveform: Waveform,
  methods: readonly Reduction[],
  antennas: Antennas,
): SubcarrierPlan {
  const [first, reserved] = [methods.at(0), methods.flatMap((method) => method.reserved ?? [])];
  const signalling = { values: first?.signalling?.values, antennas: antennas.layers };
  const placed = layoutOf(waveform.grid?.subcarriers ?? POINTS_WITHOUT_WAVEFORM, waveform.pilots, reserved, signalling);
  const shaping = within('waveform', () => waveform.shaping?.(placed.dataPoints));
  const extended = withExtension(placed, shaping);
  const outputs = extended.dataPoints;
  const precoder =
    first?.domain === 'points'
      ? within('reduction[0]', () => first.precoder(outputs))
      : within('waveform', () => waveform.precoder?.(outputs, placed.dataPoints));
  return { layout: carrying(extended, precoder?.points ?? outputs), shaping, precoder, outputs };
}
