import { BLOCK_SUBCARRIERS, aclrWidthKhz } from '../../blocks/allocation/channels.ts';
import type { Allocation } from '../../blocks/allocation/index.ts';
import { emissionMask, flatnessMarginDb, inBandLimitDb } from '../../blocks/allocation/requirements.ts';
import type { Link } from '../../blocks/link.ts';
import { toDb } from '../../theory/complex.ts';
import { range, sum } from '../../theory/integers.ts';
import type { BackoffPoint } from '../backoff/required.ts';
import type { AmplifierFacts, Estimated } from '../facts.ts';
import { LEAST_DENSITY } from '../spectrum/bands.ts';
import { type Limits, standardLimits } from '../spectrum/limits.ts';
import type { Demodulated } from './analyser.ts';
import type { Spectrum } from './cells.ts';
import type { Emissions } from './job.ts';

// A signal's emissions against RAN4's limits, for its allocation at some position.

/** The mask's measuring bands slide in steps of this share of their width. */
const MASK_STEP = 0.1;

/** The centre of the channel, on the axis of `Spectrum`. */
function centreOf({ channelBlocks, firstBlock }: Allocation): number {
  return BLOCK_SUBCARRIERS * (channelBlocks / 2 - firstBlock) + 0.5;
}

export function aclrDb(spectrum: Spectrum, allocation: Allocation): number {
  const { channelMhz, spacingKhz } = allocation;
  const [own, ...adjacent] = [0, -1, 1].map((side) =>
    spectrum.within(
      centreOf(allocation) + (side * 1000 * channelMhz) / spacingKhz,
      aclrWidthKhz(channelMhz) / spacingKhz,
    ),
  );
  return toDb(own / Math.max(...adjacent));
}

function maskMarginDb(spectrum: Spectrum, allocation: Allocation, outputDbm: number): number {
  const [{ channelMhz, spacingKhz }, centre] = [allocation, centreOf(allocation)];
  const perMhz = 1000 / spacingKhz;
  const margins = emissionMask(channelMhz).map(([from, to, dbm, width]) => {
    const steps = Math.max(1, Math.round((to - from - width) / (MASK_STEP * width)));
    let highest = 0;
    for (let step = 0; step <= steps; step++) {
      const offset = perMhz * (channelMhz / 2 + from + width / 2 + (step * (to - from - width)) / steps);
      highest = Math.max(
        highest,
        spectrum.within(centre - offset, perMhz * width),
        spectrum.within(centre + offset, perMhz * width),
      );
    }
    return dbm - outputDbm - toDb(highest);
  });
  return Math.min(...margins);
}

/** The output power of a signal, and what RAN4's limits go by. */
export interface Judged {
  readonly link: Link;
  readonly allocation: Allocation;
  readonly limits: Limits;
  readonly outputDbm: number;
}

/** RAN4 has its own reference and its own ripple for π/2-BPSK under a window. */
function isShapedHalfPi({ modulation, waveform }: Link): boolean {
  return Boolean(modulation.realPoints && waveform.windowed) && modulation.constellation.bitsPerPoint === 1;
}

function inBandMarginDb(
  blockPower: Demodulated['blockPower'],
  { link, allocation, limits, outputDbm }: Judged,
): number {
  const { firstBlock, blocks, channelBlocks } = allocation;
  const used = range(blocks).map((block) => blockPower(block));
  const reference = isShapedHalfPi(link) ? Math.max(...used) : sum(used) / blocks;
  const evmLimitDb = standardLimits(link)?.maxEvmDb ?? limits.maxEvmDb ?? 0;
  const margins = range(channelBlocks)
    .filter((block) => block < firstBlock || block >= firstBlock + blocks)
    .map(
      (block) =>
        inBandLimitDb(allocation, block, outputDbm, evmLimitDb) -
        toDb(Math.max(LEAST_DENSITY, blockPower(block - firstBlock) / reference)),
    );
  return Math.min(...margins);
}

type Figures = Omit<BackoffPoint, keyof AmplifierFacts | 'efficiency'>;

/** The flatness of a window that the receiver is told is the standard's own affair, and is not judged. */
export function figuresOf(estimate: (figure: (emissions: Emissions) => number) => Estimated, judged: Judged): Figures {
  const { link, allocation, outputDbm } = judged;
  const { channelMhz, spacingKhz, blocks, channelBlocks } = allocation;
  const isTold = link.shaping && !link.shaping.transparent && new Set(link.shaping.window).size > 1;
  return {
    aclrDb: estimate(({ spectrum }) => aclrDb(spectrum(), allocation)),
    evmDb: estimate(({ evmDb }) => evmDb?.() ?? NaN),
    maskMarginDb: estimate(({ spectrum }) => maskMarginDb(spectrum(), allocation, outputDbm)),
    occupiedMarginDb: estimate(({ spectrum }) => toDb((1000 * channelMhz) / spacingKhz / spectrum().occupied())),
    ...(blocks < channelBlocks && {
      inBandMarginDb: estimate(({ blockPower }) => (blockPower ? inBandMarginDb(blockPower, judged) : NaN)),
    }),
    ...(!isTold && {
      flatnessMarginDb: estimate(({ gainsDb }) => flatnessMarginDb(gainsDb?.() ?? [], isShapedHalfPi(link))),
    }),
  };
}
