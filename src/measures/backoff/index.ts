import type { Link } from '../../blocks/link.ts';
import { refuse } from '../../options/errors.ts';
import { integer } from '../../options/fields.ts';
import { measureFamily } from '../measure.ts';
import { mapOptions } from '../mpr/map.ts';
import { judgedAllocation, measureMpr } from '../mpr/index.ts';
import {
  boundsOn,
  channelSpacingOption,
  recordedChannelOptions,
  recordingAxis,
  subcarrierAxis,
  unusedChannelOptions,
} from '../spectrum/bounds.ts';
import type { BackoffOutcome } from './outcome.ts';
import { limitsOf, searchBackoff, searchOptions } from './search.ts';
import { trialOf, type Trial } from './trial.ts';
import { backoffView } from './view.ts';

export const backoff = measureFamily<BackoffOutcome>()({
  type: 'backoff',
  view: backoffView,
  help: "The highest output power at which a link meets limits on EVM, ACLR and a mask, and the amplifier's efficiency there. For an allocation, its MPR under RAN4's limits",
  options: {
    ...searchOptions,
    symbols: integer(1, 1e12).default(1000).describe('OFDM symbols for the ACLR at each back-off'),
    channelSpacing: channelSpacingOption,
    ...mapOptions,
    ...recordedChannelOptions,
  },
  takesRecordings: true,
  build(options, link) {
    const { recorded, sampling } = link;
    if (!link.amplifier) refuse('/link.amplifier', '"none" needs no back-off. Choose an amplifier, such as "rapp".');
    const allocation = judgedAllocation(link, options);
    if (allocation) {
      const measurement = measureMpr(link, allocation, options);
      const mapStep = !options.map && 'no map is asked for';
      return { ...measurement, unused: { ...unusedChannelOptions(link, options, {}), ...measurement.unused, mapStep } };
    }
    if (options.map ?? options.mapStep)
      refuse(
        options.map ? 'map' : 'mapStep',
        'the map is of a channel\'s allocations under RAN4\'s limits. Use the preset "nr-uplink".',
      );
    const given = options.channelWidthHz !== undefined && recorded;
    const axis = given ? recordingAxis(link) : subcarrierAxis(link);
    const { limits, mask } = limitsOf(options, link, axis);
    const bounds = boundsOn(axis, link, options, mask);
    const { channel } = bounds;
    if (!channel && !recorded)
      refuse(
        '/link.waveform.oversampling',
        `${String(link.settings.waveform.oversampling)} leaves no room for the adjacent channels. Use 4 or more.`,
      );
    if (recorded && !given && sampling.recording?.read && !(channel && link.subcarrierSpacingHz && sampling.hz))
      refuse(
        'channelWidthHz',
        "the ACLR of a recording needs its channel. Give channelWidthHz, or a preset whose adjacent channels the recording's sample rate holds.",
      );
    const trialFor = (own: Link): Trial => trialOf(own, options.symbols, bounds, axis.sampleRate ?? 1);
    return {
      ...searchBackoff(link, trialFor, options.backoffsDb, limits),
      derived: link.standard ? {} : { maxEvmDb: limits.maxEvmDb, minAclrDb: limits.minAclrDb },
      unused: unusedChannelOptions(link, options, bounds),
    };
  },
});
