import { samplesOf, valuesOf } from '../gpu/samples.ts';
import { addNoise, arrive, fade } from './channel/propagation.ts';
import type { ChannelEstimate } from './mimo/antennas.ts';
import { followedBy, sequence, type Step } from './step.ts';
import { advanceFor, removePrefix } from './stream/prefix.ts';
import { type Blocks, type TransmitChain } from './transmit-chain.ts';
import type { Bins } from './waveform/waveform.ts';

// The channel, and the receiver up to its equaliser: remove the prefix, transform, estimate, equalise. Each of the
// transmitter's stages then undoes its own part, down to the demapper and the decoder.
//
// The channel acts as late as it can. One without echoes commutes with all of these steps, so it is a gain on the samples,
// and the transform is left to the waveform. Echoes within the prefix are a gain on each bin. Only longer ones meet the stream,
// or any where the transmitter's own memory has used up some of the prefix.

export interface Reception extends Step<'rows', 'estimate'> {
  /** The tap of the transmitter that it starts from. */
  readonly from: 'samples' | 'stream';
}

/** The FFT of each symbol. */
function transform({ gpu, twin }: Bins): Step<'rows'> {
  return {
    gpu: (samples, program) => samplesOf(program, gpu.analyse(samples, program)),
    twin: (rows) => rows.map(twin.analyse),
  };
}

/** Back to samples, for the stages that undo something there. Where none does, the transform never runs. */
function transformBack({ gpu, twin }: Bins): Step<'estimate'> {
  return {
    gpu: ({ signal, noise }, program) => ({ signal: gpu.synthesise(valuesOf(program, signal), program), noise }),
    twin: ({ signal, noise }) => ({ signal: signal.map(twin.synthesise), noise }),
  };
}

/** The receiver is told the channel's gains. */
function estimate({ channel: { gains, onStream } }: Blocks): ChannelEstimate {
  return { ...gains, interference: onStream?.interference ?? 0 };
}

/** From what is sent to what arrives, without noise, as each symbol's samples or with a selective channel as its bins. */
function propagate(
  { waveform, antennas, channel }: Blocks,
  { onStream, memory }: TransmitChain,
  inTime: boolean,
): Step<'rows', 'received'> {
  const { grid, bins } = waveform;
  const toBins = channel.selective ? transform(bins) : undefined;
  const rotate = channel.offset?.rotate;
  const cut = grid && removePrefix(grid, { advance: advanceFor(grid, memory, channel.onStream?.memory) });
  if (channel.onStream) return followedBy(sequence(channel.onStream.step, cut, rotate, toBins), arrive(antennas));

  // The space-time code doubles the rows, so it comes after the transform where it can.
  const inSlots = onStream ? cut : rotate && antennas.encode(true);
  const sent = inSlots ? sequence(inSlots, rotate, toBins) : sequence(toBins, antennas.encode(inTime));
  return followedBy(sent, fade(channel.gains, antennas, inTime));
}

export function receptionOf(blocks: Blocks, chain: TransmitChain): Reception {
  const { waveform, antennas, channel } = blocks;
  const { grid, bins } = waveform;
  // N0 is for each subcarrier of unit power, and a sample of unit power has the noise of all its bins.
  const inTime = grid !== undefined && !channel.selective;
  const noise = addNoise(antennas, inTime ? grid.samplesPerSymbol / grid.subcarriers : 1);

  const received = followedBy(propagate(blocks, chain, inTime), noise);
  const equalised = followedBy(received, antennas.equalise(estimate(blocks)));
  const corrections = sequence(channel.offset?.correct, channel.selective ? transformBack(bins) : undefined);
  return { ...followedBy(equalised, corrections), from: chain.onStream || channel.onStream ? 'stream' : 'samples' };
}
