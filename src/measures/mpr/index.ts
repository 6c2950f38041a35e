import { suitsDft } from '../../blocks/allocation/channels.ts';
import type { Allocation } from '../../blocks/allocation/index.ts';
import type { Link } from '../../blocks/link.ts';
import { refuse } from '../../options/errors.ts';
import type { Parsed } from '../../options/fields.ts';
import type { BackoffOutcome } from '../backoff/outcome.ts';
import { CRITERION_NAMES, leastMargin, marginsOf, tightestLimit, type BackoffPoint } from '../backoff/required.ts';
import { type SearchOptions, limitsOf } from '../backoff/search.ts';
import { together, dependingOn } from '../compose.ts';
import type { Estimated, CurveFacts } from '../facts.ts';
import { gridOf, type Measurement } from '../measure.ts';
import { channelOf, subcarrierAxis } from '../spectrum/bounds.ts';
import type { Limits } from '../spectrum/limits.ts';
import { maskOptions } from '../spectrum/mask.ts';
import { sumOfEstimates, exactly } from '../sums.ts';
import { highestOf, mprOf, marginsAt, judgeOf } from './answer.ts';
import { calibration } from './calibration.ts';
import { emissionJob } from './job.ts';
import { mapOptions, mapFor } from './map.ts';
import { type Drives, type Judge, missedBeyond, pointsOf, searchDrives } from './search.ts';

// The maximum power reduction of a handset on an allocation, as RAN4 judges it.

const [GROUPS, DRIVES] = [8, 3];
const MASK_NAME = 'NR emission';

export interface MprSettings extends SearchOptions, Partial<Parsed<typeof mapOptions>> {
  readonly symbols: number;
}

/** The allocation whose limits a search over the back-off goes by. With the limits "given" there is none. */
export function judgedAllocation(
  { allocation, recorded }: Link,
  { limits }: Pick<SearchOptions, 'limits'>,
): Allocation | undefined {
  return limits === 'given' || recorded ? undefined : allocation;
}

function checkLink(link: Link): void {
  if (!channelOf(link, undefined))
    refuse(
      '/link.waveform.oversampling',
      `${gridOf(link).oversampling} leaves no room for the adjacent channels. Use 4 or more.`,
    );
  if (link.antennas.transmitters > 1)
    refuse(
      '/link.mimo',
      `the MPR is that of one antenna, and this link has ${link.antennas.transmitters}. Remove it, or set limits to "given".`,
    );
}

/** The warning for a limit that is missed under the highest power, where that has not lowered the highest. */
function lowPowerWarnings(missed: BackoffPoint | undefined, limits: Limits): string[] {
  if (!missed) return [];
  const name = CRITERION_NAMES[tightestLimit(marginsOf(missed, limits))];
  return [
    `The limits are met at the highest power, but not at ${missed.outputPowerDbm?.toFixed(1)} dBm (${name}, by ${(-leastMargin(missed, limits)).toFixed(1)} dB). A handset must meet them at every power.`,
  ];
}

function outcomeOf(
  link: Link,
  allocation: Allocation,
  drives: Drives,
  judge: Judge,
  saturation: Estimated,
): BackoffOutcome & Partial<CurveFacts> {
  const [{ limits }, backoffs] = [judge, pointsOf(drives, judge)];
  if (backoffs.length === 0) return { backoffs, limits };
  const highest = highestOf(backoffs, limits);
  const [{ point, required }, own] = [highest, mprOf(link, allocation, highest)];
  const inputBackoffDb = point?.inputBackoffDb ?? Infinity;
  // The MPR rises with the back-off, and falls with the saturation.
  const doubts = [
    { value: 0, low: saturation.value - saturation.high, high: saturation.value - saturation.low },
    ...(required
      ? [{ value: 0, low: required.low - required.outputBackoffDb, high: required.high - required.outputBackoffDb }]
      : []),
  ];
  const { low, high } = sumOfEstimates([exactly(own.db ?? 0), ...doubts]);
  const mpr = {
    ...own,
    ...(point && { low, high }),
    marginsDb: marginsAt(backoffs, limits, inputBackoffDb),
    saturationDbm: saturation.value,
  };
  const nearest = drives.full.find((driven) => driven.inputBackoffDb >= inputBackoffDb) ?? drives.full.at(-1);
  const warnings = [
    ...(nearest?.warnings() ?? []),
    ...lowPowerWarnings(missedBeyond(drives, judge, inputBackoffDb), limits),
    ...(link.waveform.precoder && !suitsDft(allocation.blocks)
      ? [`NR has no DFT-s-OFDM on ${allocation.blocks} blocks, which is not a product of 2, 3 and 5.`]
      : []),
  ];
  return { backoffs, limits, required, mpr, ...(warnings.length > 0 && { warnings }) };
}

/** An amplifier whose saturation is not known in dBm is calibrated at RAN4's reference point, since the mask is absolute. */
export function measureMpr(link: Link, allocation: Allocation, settings: MprSettings): Measurement<BackoffOutcome> {
  checkLink(link);
  const { symbols, backoffsDb, maxEvmDb, minAclrDb, map, mapStep = 1 } = settings;
  const limits = { ...limitsOf({ maxEvmDb, minAclrDb }, link, subcarrierAxis(link)).limits, mask: MASK_NAME };
  const blocksAround = [
    allocation.firstBlock,
    allocation.channelBlocks - allocation.firstBlock - allocation.blocks,
  ] as const;
  const emissions = emissionJob(link, allocation, { blocksAround, groups: GROUPS });
  const mapAt = map ? mapFor(link, allocation, { symbols, limits, step: mapStep }) : undefined;
  const given = (saturation = exactly(0)): Measurement<BackoffOutcome> => {
    const judge = judgeOf(link, allocation, limits, saturation.value);
    const own = searchDrives({ link, emissions, symbols, drives: backoffsDb ?? DRIVES, judges: [judge] });
    return {
      unit: 'symbols',
      ...together({ own, all: mapAt?.(saturation.value) }, (found) => ({
        ...outcomeOf(link, allocation, found.own, judge, saturation),
        ...(found.all && { mprMap: found.all }),
      })),
    };
  };
  const stated = link.amplifier?.saturationDbm;
  const ownMask = "RAN4's emission mask applies to an allocation";
  return {
    ...(stated === undefined
      ? dependingOn<Estimated | undefined, BackoffOutcome, BackoffOutcome>(
          calibration(link),
          given,
          (_, found) => found ?? { backoffs: [], limits },
        )
      : given(exactly(stated))),
    drives: true,
    calibrates: true,
    unused: {
      ...Object.fromEntries(Object.keys(maskOptions).map((name) => [name, ownMask])),
      channelSpacing: 'the allocation gives the channel',
    },
  };
}
