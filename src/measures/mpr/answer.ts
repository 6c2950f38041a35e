// From the drives of a search to an allocation's maximum power reduction.

import type { Allocation } from '../../blocks/allocation/index.ts';
import { IN_BAND_STEPS_DBM, POWER_CLASS_DBM, regionOf, allowedMprDb } from '../../blocks/allocation/requirements.ts';
import type { Link } from '../../blocks/link.ts';
import { interpolate } from '../../theory/interpolation.ts';
import type { Interval } from '../../theory/intervals.ts';
import type { AllocationMpr, Mpr } from '../backoff/outcome.ts';
import {
  type RequiredBackoff,
  type BackoffPoint,
  requiredBy,
  leastMargin,
  marginsOf,
  tightestLimit,
  CRITERIA,
  AMPLE_DB,
} from '../backoff/required.ts';
import type { AmplifierFacts } from '../facts.ts';
import type { Limits } from '../spectrum/limits.ts';
import { figuresOf } from './margins.ts';
import type { Judge } from './search.ts';

/** The reading of a link's signal with its allocation at some position. */
export function judgeOf(link: Link, allocation: Allocation, limits: Limits, saturationDbm: number): Judge {
  const pointAt: Judge['pointAt'] = ({ inputBackoffDb, outputBackoffDb, efficiency, estimate }) => {
    const outputPowerDbm = saturationDbm - outputBackoffDb;
    const figures = figuresOf(estimate, { link, allocation, limits, outputDbm: outputPowerDbm });
    return { inputBackoffDb, outputBackoffDb, outputPowerDbm, ...figures, efficiency };
  };
  return { limits, pointAt, stepsDb: IN_BAND_STEPS_DBM.map((dbm) => saturationDbm - dbm) };
}

/** Where a reading's highest power lies, and what sets it. */
interface Highest {
  /** Absent if the limits are never met. `required` is absent too if no limit sets it. */
  readonly point?: AmplifierFacts & Partial<Interval>;
  readonly required?: RequiredBackoff;
  readonly limitedBy: AllocationMpr['limitedBy'];
}

/** A tube's output falls past its peak, so the hardest drive within the limits need not give the most. */
export function highestOf(points: readonly BackoffPoint[], limits: Limits): Highest {
  const required = requiredBy(points, limits);
  const strongest = points
    .filter((point) => leastMargin(point, limits) >= 0)
    .reduce<BackoffPoint | undefined>(
      (best, own) => (best && best.outputBackoffDb <= own.outputBackoffDb ? best : own),
      undefined,
    );
  if (required && required.outputBackoffDb <= (strongest?.outputBackoffDb ?? Infinity))
    return { point: required, required, limitedBy: required.limitedBy };
  if (strongest) return { point: strongest, limitedBy: 'saturation' };
  return { limitedBy: tightestLimit(marginsOf(points[points.length - 1], limits)) };
}

export function mprOf(link: Link, allocation: Allocation, { point, limitedBy }: Highest): AllocationMpr {
  const { settings, waveform, dmrs } = link;
  const transmitted = {
    modulation: settings.modulation.type,
    spread: waveform.precoder !== undefined,
    halfPiDmrs: Boolean(dmrs?.halfPi),
  };
  return {
    db: point?.outputPowerDbm === undefined ? undefined : POWER_CLASS_DBM - point.outputPowerDbm,
    region: regionOf(allocation),
    allowedDb: allowedMprDb(allocation, transmitted),
    limitedBy,
  };
}

/** The margin to each limit that applies, at an input back-off between the points. */
export function marginsAt(points: readonly BackoffPoint[], limits: Limits, inputBackoffDb: number): Mpr['marginsDb'] {
  const [drives, margins] = [
    points.map((point) => point.inputBackoffDb),
    points.map((point) => marginsOf(point, limits)),
  ];
  const applying = CRITERIA.flatMap((name, i) =>
    margins[0][i] === AMPLE_DB
      ? []
      : [
          [
            name,
            interpolate(
              drives,
              margins.map((own) => own[i]),
              inputBackoffDb,
            ),
          ] as const,
        ],
  );
  return Object.fromEntries(applying);
}
