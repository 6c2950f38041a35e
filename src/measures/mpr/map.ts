import { suitsDft } from '../../blocks/allocation/channels.ts';
import type { Allocation } from '../../blocks/allocation/index.ts';
import type { Link } from '../../blocks/link.ts';
import type { Modulation } from '../../blocks/modulation/mapper.ts';
import type { WrittenLink } from '../../blocks/slots.ts';
import type { Shaping } from '../../blocks/waveform/extension.ts';
import { symmetricShift } from '../../blocks/waveform/shaping.ts';
import { rewording, within, refuse } from '../../options/errors.ts';
import { flag, integer } from '../../options/fields.ts';
import { quote } from '../../options/phrases.ts';
import { prominence } from '../../options/prominence.ts';
import { range } from '../../theory/integers.ts';
import type { MappedMpr } from '../backoff/outcome.ts';
import { remembered, summarisedBy, together } from '../compose.ts';
import type { Measurement } from '../measure.ts';
import type { Limits } from '../spectrum/limits.ts';
import { judgeOf, mprOf, highestOf } from './answer.ts';
import { emissionJob } from './job.ts';
import { searchDrives, pointsOf } from './search.ts';

// The maximum power reduction of every allocation of a channel. An amplifier without memory commutes with a shift in frequency, so
// one signal of each length then serves all its positions: they differ only in each symbol's phase.

/** The drives of the full count, which span the answers of all positions. */
const DRIVES = { shared: 6, single: 3 };
/** Each signal has its own kernels and some twenty tallies. */
const MOST_SIGNALS = 512;

export const mapOptions = {
  map: flag()
    .optional()
    .describe(
      "With link.allocation, also find the MPR of all the channel's allocations. For DFT-s-OFDM those are the lengths that NR allows",
    ),
  mapStep: integer(1, 64)
    .optional()
    .describe('Take only every so many first blocks and lengths for the map. By default all')
    .register(prominence, { applies: ({ map }) => map === true }),
};

/** Scales a count of subcarriers or points from one allocation to another. A whole result is exact. */
type Rescale = (count: number) => number;

/** The DFT size on another allocation, rounded so that an extension or a truncation remains. Real points keep an even size, which pairs them. */
function scaledPoints({ points, window }: Shaping, { realPoints }: Modulation, rescaled: Rescale): number {
  const step = realPoints && points % 2 === 0 ? 2 : 1;
  const round = points > window.length ? Math.ceil : Math.floor;
  return step * Math.max(1, round(rescaled(points) / step));
}

/** A link on another allocation. An extension, a truncation and reserved tones keep their shares, and a transport block is drawn as plain data. */
function linkOn(link: Link, own: Allocation, { firstBlock, blocks }: Allocation): Link {
  const { settings, shaping, modulation } = link;
  const rescaled: Rescale = (count) => (count * blocks) / own.blocks;
  const waveform: Record<string, unknown> = { ...settings.waveform, subcarriers: undefined };
  if (shaping && waveform.dftSize !== undefined) waveform.dftSize = scaledPoints(shaping, modulation, rescaled);
  if (shaping && waveform.shift !== undefined)
    waveform.shift =
      shaping.shift === symmetricShift(shaping.points, shaping.window.length)
        ? undefined
        : Math.round(rescaled(shaping.shift));
  const changes = {
    allocation: { ...settings.allocation, firstBlock, blocks },
    waveform,
    reduction: settings.reduction.map((method) =>
      typeof method.tones === 'number' ? { ...method, tones: Math.ceil(rescaled(method.tones)) } : method,
    ),
    code: 'none',
    interleaver: 'none',
    channel: 'awgn',
    receiver: undefined,
  };
  return rewording(
    ({ path, message }) => ({
      path,
      message: `the map needs this link at every length, and it is refused on ${blocks} block${blocks > 1 ? 's' : ''} from block ${firstBlock}. Remove the map, or what suits only one length. The refusal is: ${message}`,
    }),
    () => within('/link', () => link.changed(changes as WrittenLink)),
  );
}

/** The allocations of a map, in the groups that share a signal. */
function groupsOf(link: Link, own: Allocation, step: number): Allocation[][] {
  const { channelBlocks } = own;
  const lengths = range(channelBlocks + 1).filter(
    (blocks) => blocks > 0 && (!link.waveform.precoder || suitsDft(blocks)),
  );
  const byLength = lengths
    .filter((_, i) => i % step === 0)
    .map((blocks) =>
      range(channelBlocks - blocks + 1).flatMap((firstBlock) =>
        firstBlock % step === 0 ? { ...own, firstBlock, blocks } : [],
      ),
    );
  return link.memory === 0 && link.frontEnd.length === 0 ? byLength : byLength.flat().map((one) => [one]);
}

export interface MapSettings {
  readonly symbols: number;
  readonly step: number;
  readonly limits: Limits;
}

/** Gives the map's measurement for an amplifier's saturation. Its parts are the same for any. */
export function mapFor(
  link: Link,
  own: Allocation,
  { symbols, step, limits }: MapSettings,
): (saturationDbm: number) => Measurement<MappedMpr[]> {
  if (link.code.codec(false).makes === 'symbols')
    refuse(
      'map',
      `true needs a signal of every length, and the words of ${quote(link.code.name)} have one. Remove the code.`,
    );
  const groups = groupsOf(link, own, step);
  if (groups.length > MOST_SIGNALS)
    refuse(
      'mapStep',
      `with a front end or memory each position has its own signal, which makes ${groups.length}, and the limit is ${MOST_SIGNALS}. Give a step of ${range(65).find((other) => other > step && groupsOf(link, own, other).length <= MOST_SIGNALS)} or more.`,
    );
  const signals = groups.map((allocations) => {
    const [lowest, highest] = [allocations[0], allocations[allocations.length - 1]];
    const placed = linkOn(link, own, lowest);
    const blocksAround = [highest.firstBlock, lowest.channelBlocks - lowest.firstBlock - lowest.blocks] as const;
    return { allocations, placed, emissions: emissionJob(placed, lowest, { blocksAround, groups: 1 }) };
  });
  return (saturationDbm) => {
    const searches = signals.map(({ allocations, placed, emissions }): Measurement<MappedMpr[]> => {
      const judges = allocations.map((allocation) => judgeOf(placed, allocation, limits, saturationDbm));
      const drives = judges.length > 1 ? DRIVES.shared : DRIVES.single;
      const search = searchDrives({ link: placed, emissions, symbols, drives, judges });
      const summarise = remembered((tallies) => {
        const found = search.summarise(tallies);
        if (found.full.length < drives) return [];
        return allocations.map((allocation, i) => ({
          firstBlock: allocation.firstBlock,
          blocks: allocation.blocks,
          ...mprOf(placed, allocation, highestOf(pointsOf(found, judges[i]), limits)),
        }));
      });
      return summarisedBy(search, summarise);
    });
    return {
      unit: 'symbols',
      ...together(Object.fromEntries(searches.entries()), (found) => Object.values(found).flat()),
    };
  };
}
