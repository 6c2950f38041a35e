// Blocks that each work alone, and that make no sense together. Neither is built in view of the other.

import { MAX_SAMPLES } from '../gpu/graph/transforms.ts';
import { refuse } from '../options/errors.ts';
import { quote } from '../options/phrases.ts';
import type { Blocks } from './transmit-chain.ts';

/** The gains of all paths on the bins of a frame must fit in one buffer. */
function checkPaths({ antennas, channel, waveform: { grid } }: Blocks): void {
  const paths = antennas.transmitters * antennas.receivers;
  if (grid && channel.selective && paths > 16 && paths * grid.samplesPerSymbol > MAX_SAMPLES)
    refuse(
      'mimo',
      `${paths} paths of ${grid.samplesPerSymbol} bins make over ${MAX_SAMPLES} gains a symbol. Use fewer antennas or subcarriers, less oversampling, or a channel without echoes.`,
    );
}

export function checkCombinations(blocks: Blocks): void {
  const { antennas, channel, code, precoder, weighting, reductions } = blocks;
  checkPaths(blocks);
  if (antennas.multiplexed && antennas.precode && !channel.fading)
    refuse(
      'channel',
      `without fading all users have the same gains, and no precoder can tell ${antennas.layers} apart. Use "rayleigh".`,
    );
  if (precoder?.column && code.codec(false).makes === 'symbols')
    refuse('reduction[0]', `"precoding" would undo the low peaks of the words of ${quote(code.name)}. Remove one.`);
  const moving = reductions.findIndex(({ movesPoints }) => movesPoints);
  if (weighting.phases && moving >= 0)
    refuse(
      `reduction[${moving}]`,
      'this method needs the points of the constellation, which complex weights have turned. Use real weights.',
    );
}

/** Refuses a link whose receiver could not separate its layers. */
export function checkSeparable({ antennas, channel }: Blocks): void {
  if (antennas.multiplexed && !channel.fading)
    refuse(
      'channel',
      `without fading all paths have the same gain, and no receiver can tell ${antennas.layers} layers apart. Use "rayleigh".`,
    );
}
