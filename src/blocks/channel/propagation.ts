import shader from '../../../shaders/channel/channel.wgsl?raw';
import { axisSize, lastAxis } from '../../gpu/graph/axes.ts';
import { computed } from '../../gpu/graph/values.ts';
import { f32, wgsl } from '../../gpu/wgsl.ts';
import { add, multiply, scale, ZERO } from '../../theory/complex.ts';
import { range } from '../../theory/integers.ts';
import { inBlocks, transmitterLoop, type Antennas, type PathGains } from '../mimo/antennas.ts';
import { gaussians, twinGaussians } from '../random.ts';
import type { Step } from '../step.ts';

/** Gains that are each held for `held` fading blocks. */
export function heldFor(held: number, gains: PathGains): PathGains {
  if (held === 1) return gains;
  return {
    flat: gains.flat,
    gpu: (blocks, program) => wgsl(shader, { gain: gains.gpu(blocks / held, program), HELD: held }).get('heldGain'),
    twin: (frame, block, bins, blocks) => gains.twin(frame, Math.floor(block / held), bins, blocks / held),
  };
}

/** Each receive antenna gets the sum of the transmit antennas' rows, each times its path's gain; see `faded` in channel.wgsl. */
export function fade(gains: PathGains, antennas: Antennas): Step<'rows'> {
  const { transmitters, slots, receivers } = antennas;
  return {
    gpu(sent, program) {
      const signals = inBlocks(sent, slots);
      const blocks = axisSize(signals, 'block');
      const module = wgsl(shader, { ...transmitterLoop(antennas), sent: signals, gain: gains.gpu(blocks, program) });
      return computed({ block: blocks, slot: slots, receiver: receivers, ...lastAxis(sent) }, module.get('faded'));
    },
    twin(sent, frame) {
      const [{ length }] = sent;
      const blocks = sent.length / (slots * transmitters);
      return range(blocks).flatMap((block) => {
        const gain = gains.twin(frame, block, length, blocks);
        return range(slots).flatMap((slot) =>
          range(receivers).map((receiver) =>
            range(length).map((index) => {
              const paths = range(transmitters).map((antenna) =>
                multiply(
                  gain(transmitters * receiver + antenna, index),
                  sent[(block * slots + slot) * transmitters + antenna][index],
                ),
              );
              return scale(paths.reduce(add, ZERO), transmitters ** -0.5);
            }),
          ),
        );
      });
    },
  };
}

/** Rows of bins that have been through the channel already, with a receive antenna for each `antenna`. */
export function arrive({ slots }: Antennas): Step<'rows'> {
  return { gpu: (arrived) => inBlocks(arrived, slots, 'receiver'), twin: (rows) => rows };
}

/** White Gaussian noise, whose variance on each element is `noiseGain` times N0. */
export function addNoise({ slots, receivers }: Antennas, noiseGain: number): Step<'rows'> {
  const rowsPerBlock = slots * receivers;
  return {
    gpu(received) {
      const gaussian = gaussians('noise', axisSize(received, 'block'));
      const sizes = { SLOTS: slots, RECEIVERS: receivers, NOISE_GAIN: f32(noiseGain) };
      const module = wgsl(shader, { ...sizes, signal: received, gaussian });
      return computed(received.axes, module.get('noisy'));
    },
    twin(rows, frame) {
      const deviation = Math.sqrt((frame.noiseDensity ?? 0) * noiseGain);
      const noise = range(rows.length / rowsPerBlock).map((block) =>
        twinGaussians(frame, 'noise', block, rowsPerBlock * rows[0].length),
      );
      return rows.map((signal, row) => {
        const [draws, slot, receiver] = [
          noise[Math.floor(row / rowsPerBlock)],
          Math.floor(row / receivers) % slots,
          row % receivers,
        ];
        return signal.map((y, index) => add(y, scale(draws[slots * (index * receivers + receiver) + slot], deviation)));
      });
    },
  };
}
