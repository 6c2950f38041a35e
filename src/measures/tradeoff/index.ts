import { real } from '../../options/fields.ts';
import { berOptions, measureBer } from '../ber/index.ts';
import { ccdfOptions, levelProbability, measureLevel } from '../ccdf/index.ts';
import { weighted } from '../compare/net-gain.ts';
import { together } from '../compose.ts';
import { measureFamily } from '../measure.ts';
import type { TradeoffOutcome } from './outcome.ts';
import { tradeoffView } from './view.ts';

export const tradeoff = measureFamily<TradeoffOutcome>()({
  type: 'tradeoff',
  view: tradeoffView,
  help: "What each link's reduction methods gain in PAPR, against its BER at one SNR",
  options: {
    symbols: ccdfOptions.symbols,
    probability: levelProbability,
    axis: berOptions.axis,
    snrDb: real(-60, 200).default(12).describe('The SNR at which the BER is taken'),
    frameErrors: berOptions.frameErrors,
    maxFrames: berOptions.maxFrames,
  },
  build({ symbols, probability, snrDb, ...counting }, link) {
    const [own, plain] = [
      link,
      link.changed({
        reduction: [],
        frontEnd: [],
        predistortion: 'none',
        amplifier: 'none',
        ...(!link.antennas.precode && { channel: 'awgn' }),
        receiver: undefined,
      }),
    ].map((one) => measureLevel(symbols, probability, one));
    const errors = measureBer({ ...counting, snrDb: [snrDb], targetBer: [], minBer: 0 }, link);
    return {
      unit: 'symbols and frames',
      receives: true,
      derived: errors.derived,
      ...together({ own, plain, errors }, (found) => {
        const [papr, before] = [found.own, found.plain].map(({ levels }) => levels.at(0));
        return { papr, paprGain: weighted([before, papr], [1, -1]), point: found.errors.points.at(0) };
      }),
    };
  },
});
