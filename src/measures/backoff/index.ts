import { refuse } from '../../options/errors.ts';
import { integer } from '../../options/fields.ts';
import { measureFamily } from '../measure.ts';
import {
  channelOf,
  channelSpacingOption,
  recordedChannelOf,
  recordedChannelOptions,
  recordingAxis,
  subcarrierAxis,
} from '../spectrum/bounds.ts';
import {
  limitsOf,
  recordedTrial,
  searchBackoff,
  searchOptions,
  simulatedTrial,
  USUAL_BACKOFFS_DB,
  type BackoffOutcome,
} from './search.ts';
import { backoffView } from './view.ts';

export const backoff = measureFamily<BackoffOutcome>()({
  type: 'backoff',
  view: backoffView,
  help: "The highest output power at which a link meets limits on EVM, ACLR and a mask, and the amplifier's efficiency there",
  options: {
    ...searchOptions,
    symbols: integer(1, 1e12).default(1000).describe('OFDM symbols for the ACLR at each back-off'),
    channelSpacing: channelSpacingOption,
    ...recordedChannelOptions,
  },
  takesRecordings: true,
  build(options, link) {
    const { recorded, sampling } = link;
    if (!link.amplifier) refuse('/link.amplifier', '"none" needs no back-off. Choose an amplifier, such as "rapp".');
    const given = recordedChannelOf(link, options);
    const [axis, channel] = given
      ? [recordingAxis(link), given]
      : [subcarrierAxis(link), channelOf(link, options.channelSpacing)];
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
    const { limits, mask } = limitsOf(options, link, axis);
    const trial = recorded
      ? recordedTrial(link, recorded, { channel, mask }, axis.sampleRate ?? 1)
      : simulatedTrial(link, options.symbols, { channel, mask });
    const { backoffsDb = USUAL_BACKOFFS_DB } = options;
    const { maxEvmDb, minAclrDb } = options.limits === 'standard' ? options : limits;
    return { ...searchBackoff(link, trial, backoffsDb, limits), derived: { maxEvmDb, minAclrDb, backoffsDb } };
  },
});
