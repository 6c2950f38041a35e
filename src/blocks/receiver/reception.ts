import type { Values } from '../../gpu/graph/nodes.ts';
import type { Program } from '../../gpu/program.ts';
import { addNoise, arrive, fade } from '../channel/propagation.ts';
import type { Frame } from '../frame.ts';
import type { OnGpu, OnTwin, TwinEstimate } from '../stage.ts';
import { followedBy, sequence, type Step } from '../step.ts';
import { advanceFor, removePrefix } from '../stream/prefix.ts';
import type { Transmission } from '../transmission.ts';
import { distorts, type Blocks, type TransmitChain } from '../transmit-chain.ts';
import type { Bins } from '../waveform/waveform.ts';
import { estimatingEqualiser } from './estimation.ts';
import { noiseDensityWith } from './noise-density.ts';

// The channel, and the receiver up to its equaliser: remove the prefix, transform, estimate, equalise. Each of the
// transmitter's stages then undoes its own part, down to the demapper and the decoder.
//
// The channel acts as late as it can. One without echoes commutes with all of these steps, so it is a gain on the samples,
// or on the bins of an undistorted symbol. Echoes within the prefix are a gain on each bin. Only longer ones meet the stream,
// or any where the transmitter's own memory has used up some of the prefix.

/** From a transmitter's taps to the equaliser's output. `errors` are the square errors of a channel estimate. */
export interface Reception {
  gpu(
    at: Transmission<OnGpu, Values>['at'],
    program: Program,
  ): { equalised: OnGpu['samples']['received']; errors?: Values };
  twin(
    at: Transmission<OnTwin, readonly number[]>['at'],
    frame: Frame,
  ): { equalised: TwinEstimate; errors?: readonly number[] };
}

/** The FFT of each symbol. */
function transform({ gpu, twin }: Bins): Step<'rows'> {
  return {
    gpu: gpu.analyse,
    twin: (rows) => rows.map(twin.analyse),
  };
}

/** Back to samples, for the stages that undo something there. Where none does, the transform never runs. */
function transformBack({ gpu, twin }: Bins): Step<'estimate'> {
  return {
    gpu: ({ signal, noise }) => ({ signal: gpu.synthesise(signal), noise }),
    twin: ({ signal, noise }) => ({ signal: signal.map(twin.synthesise), noise }),
  };
}

/** From what is sent to what arrives, without noise, as each symbol's bins or else as its samples. */
function propagate(
  { waveform: { grid, bins }, antennas, channel }: Blocks,
  { onStream, memory }: TransmitChain,
  onBins: boolean,
): Step<'rows'> {
  const { convolution, oscillator } = channel;
  const toBins = onBins ? transform(bins) : undefined;
  if (convolution?.from === 'stream')
    return followedBy(sequence(convolution.step, oscillator?.rotate(antennas.receivers), toBins), arrive(antennas));

  const rotate = oscillator?.rotate(antennas.transmitters);
  // The space-time code doubles the rows, so it comes after the transform where it can.
  const inSlots = onStream
    ? grid && removePrefix(grid, { advance: advanceFor(grid, memory) })
    : rotate && antennas.encode(true);
  // Encoding time samples as if they were bins gives slots that are aligned already.
  const sent = inSlots
    ? sequence(inSlots, rotate, toBins ?? antennas.alignSlots)
    : sequence(toBins, antennas.encode(false));
  return convolution
    ? followedBy(sequence(sent, convolution.step, toBins), arrive(antennas))
    : followedBy(sent, fade(channel.gains, antennas));
}

/** An IFFT, white noise and an FFT are white noise on the subcarriers, if nothing else acts on the samples. Neither transform then runs. */
function transformsCancel(blocks: Blocks, { onStream }: TransmitChain): boolean {
  const { waveform, channel, noiseOnSamples } = blocks;
  return (
    waveform.grid !== undefined &&
    !waveform.constantEnvelope &&
    !noiseOnSamples &&
    !onStream &&
    !distorts(blocks) &&
    !channel.oscillator &&
    !channel.convolution
  );
}

export function receptionOf(blocks: Blocks, chain: TransmitChain): Reception {
  const { waveform, antennas, channel, receiver } = blocks;
  const { grid, bins, inBand } = waveform;
  const from = chain.onStream || channel.convolution?.from === 'stream' ? 'stream' : 'samples';
  const onBins = channel.selective || receiver.estimation !== undefined || transformsCancel(blocks, chain);
  // N0 is for each subcarrier of unit power, and a sample of unit power has the noise of all its bins.
  const noise = addNoise(antennas, grid && !onBins ? grid.samplesPerSymbol / grid.subcarriers : 1);
  const arrival = followedBy(propagate(blocks, chain, onBins), noise);
  const toSamples = sequence(onBins ? transformBack(bins) : undefined);

  if (!grid || !receiver.estimation) {
    const told = { ...channel.gains, noiseDensity: noiseDensityWith(channel.convolution?.interference ?? 0) };
    const equalise = followedBy(antennas.equalise(told), sequence(channel.oscillator?.correct, toSamples));
    const steps = followedBy(arrival, equalise);
    return {
      gpu: (at, program) => ({ equalised: steps.gpu(at[from](), program) }),
      twin: (at, frame) => ({ equalised: steps.twin(at[from](), frame) }),
    };
  }

  const equaliser = estimatingEqualiser(blocks, grid, receiver.estimation);
  return {
    gpu(at, program) {
      const sent = {
        symbols: chain.response?.expected.gpu(at.symbols()) ?? at.symbols(),
        distorted: distorts(blocks) ? inBand.gpu(at.samples(), program) : undefined,
      };
      const { equalised, errors } = equaliser.gpu(arrival.gpu(at[from](), program), sent, program);
      return { equalised: toSamples.gpu(equalised, program), errors };
    },
    twin(at, frame) {
      const sent = {
        symbols: chain.response?.expected.twin(at.symbols(), frame) ?? at.symbols(),
        distorted: distorts(blocks) ? at.samples().map(inBand.twin) : undefined,
      };
      const { equalised, errors } = equaliser.twin(arrival.twin(at[from](), frame), sent, frame);
      return { equalised: toSamples.twin(equalised, frame), errors };
    },
  };
}
