import type { Program } from '../../gpu/program.ts';
import { samplesOf, valuesOf, type Samples } from '../../gpu/samples.ts';
import type { Values } from '../../gpu/values.ts';
import type { Declaration } from '../../gpu/wgsl.ts';
import type { Built } from '../../options/component.ts';
import type { Signal } from '../../theory/complex.ts';
import type { Channel } from '../channel/channel.ts';
import type { Estimate, Frame, OnGpu, OnTwin } from '../stage.ts';
import type { Waveform } from '../waveform/waveform.ts';

/** What antennas send rows over: time samples where the channel is flat, and bins where it is not. */
export interface Medium {
  readonly channel: Channel;
  /** The noise variance of an element, over N0. */
  readonly noiseGain: number;
  /** The rows are the time samples of symbols. */
  readonly inTime: boolean;
}

/** The antennas at both ends: they send rows through the channel, and combine what arrives into estimates of them. */
export interface Antennas extends Built {
  /** Codewords that go out side by side, an antenna each. They take the rows of a frame in turn. */
  readonly transmitters: number;
  readonly receivers: number;
  /** What the antennas send of the rows, in the order [slot][antenna], each at unit power. */
  readonly emission: {
    gpu(sent: Values, inTime: boolean): Values;
    twin(sent: readonly Signal[], inTime: boolean): readonly Signal[];
  };
  /** From what was emitted to estimates of the rows. `batch.parameter` is N0. */
  gpu(emitted: Values, medium: Medium, program: Program): Estimate<Values, Declaration>;
  twin(emitted: readonly Signal[], medium: Medium, frame: Frame, noiseDensity: number): OnTwin['samples']['received'];
}

/** From the transmitter's samples to the receiver's estimate of them. */
export interface Air {
  gpu(sent: Samples, program: Program): OnGpu['samples']['received'];
  twin(sent: readonly Signal[], frame: Frame, noiseDensity: number): OnTwin['samples']['received'];
}

export function air(antennas: Antennas, channel: Channel, { grid, bins }: Waveform): Air {
  const { selective, offset } = channel;
  // N0 is for each subcarrier of unit power, and a sample of unit power has the noise of all its bins.
  const inTime = grid !== undefined && !selective;
  const medium = { channel, inTime, noiseGain: inTime ? grid.points / grid.subcarriers : 1 };
  const { emission } = antennas;
  return {
    gpu(sent, program) {
      const carried = (samples: Samples): Values =>
        selective ? bins.gpu.analyse(samples, program) : valuesOf(program, samples);
      const emitted = offset
        ? carried(samplesOf(program, offset.gpu.turn(emission.gpu(valuesOf(program, sent), true), program)))
        : emission.gpu(carried(sent), inTime);
      const estimate = antennas.gpu(emitted, medium, program);
      const { signal, noise } = offset?.gpu.restore(estimate) ?? estimate;
      return { signal: selective ? bins.gpu.synthesise(signal, program) : samplesOf(program, signal), noise };
    },
    twin(sent, frame, noiseDensity) {
      const carried = (rows: readonly Signal[]): readonly Signal[] => (selective ? rows.map(bins.twin.analyse) : rows);
      const emitted = offset
        ? carried(emission.twin(sent, true).map(offset.twin.turn))
        : emission.twin(carried(sent), inTime);
      const estimate = antennas.twin(emitted, medium, frame, noiseDensity);
      const { signal, noise } = offset?.twin.restore(estimate) ?? estimate;
      return { signal: selective ? signal.map(bins.twin.synthesise) : signal, noise };
    },
  };
}
