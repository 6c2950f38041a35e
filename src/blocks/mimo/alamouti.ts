import noiseShader from '../../../shaders/mimo/alamouti-noise.wgsl?raw';
import slotsShader from '../../../shaders/mimo/alamouti-slots.wgsl?raw';
import combineShader from '../../../shaders/mimo/alamouti.wgsl?raw';
import { loader, valueBuffer } from '../../gpu/values.ts';
import { f32, wgsl } from '../../gpu/wgsl.ts';
import {
  add,
  conjugate,
  multiply,
  power,
  scale,
  scaleSignal,
  subtract,
  ZERO,
  type Complex,
  type Signal,
} from '../../theory/complex.ts';
import { range, sum } from '../../theory/integers.ts';
import { gaussians, twinGaussians } from '../random.ts';
import type { Antennas } from './antennas.ts';

function mirror(index: number, length: number, inTime: boolean): number {
  return inTime ? (length - index) % length : index;
}

const emission: Antennas['emission'] = {
  gpu: (sent, inTime) => ({
    rows: 2 * sent.rows,
    length: sent.length,
    load: (read) => wgsl(slotsShader, { input: sent.load(read), LENGTH: sent.length, IN_TIME: inTime }).get('load'),
  }),
  twin(sent, inTime) {
    const conjugated = (row: Signal): Signal => row.map((_, i) => conjugate(row[mirror(i, row.length, inTime)]));
    return range(sent.length / 2).flatMap((pair) => {
      const [x1, x2] = sent.slice(2 * pair);
      return [x1, x2, scaleSignal(conjugated(x2), -1), conjugated(x1)];
    });
  },
};

/** x̂1 = √2·Σ(h1*·y1 + h2·y2*)/Σ|h|² and x̂2 = √2·Σ(h2*·y1 − h1·y2*)/Σ|h|², over the receivers. */
function combine(branches: readonly Record<'h1' | 'h2' | 'y1' | 'y2', Complex>[]): Complex[] {
  const total = sum(branches.map(({ h1, h2 }) => power(h1) + power(h2)));
  return [
    branches.map(({ h1, h2, y1, y2 }) => add(multiply(conjugate(h1), y1), multiply(h2, conjugate(y2)))),
    branches.map(({ h1, h2, y1, y2 }) => subtract(multiply(conjugate(h2), y1), multiply(h1, conjugate(y2)))),
  ].map((terms) => scale(terms.reduce(add, ZERO), Math.SQRT2 / total));
}

/** Alamouti's code. The channel holds still over the two slots of a pair. */
export function alamouti(receivers: number): Antennas {
  const paths = 2 * receivers;
  return {
    transmitters: 2,
    receivers,
    emission,
    gpu(emitted, { channel, noiseGain, inTime }, program) {
      const { length } = emitted;
      const pairs = emitted.rows / 4;
      const { sink, values } = valueBuffer(program, { rows: 2 * pairs, length });
      const shared = { gain: channel.gpu(pairs, paths, program), RECEIVERS: receivers };
      const kernel = wgsl(combineShader, {
        ...shared,
        sent: loader(program, emitted),
        gaussian: gaussians('noise', pairs),
        keep: sink.consume,
        ...{ LENGTH: length, IN_TIME: inTime, NOISE_GAIN: f32(noiseGain) },
      });
      program.each('alamouti', kernel.get('visit'), pairs, length);
      return { signal: values, noise: wgsl(noiseShader, shared).get('noise') };
    },
    twin(slots, { channel, noiseGain, inTime }, frame, noiseDensity) {
      const { length } = slots[0];
      const gains = range(slots.length / 4).map((pair) => channel.twin(frame, pair, paths, length));
      const signal = gains.flatMap((gain, pair) => {
        const noise = scaleSignal(
          twinGaussians(frame, 'noise', pair, paths * length),
          Math.sqrt(noiseDensity * noiseGain),
        );
        const branch = (index: number, receiver: number): Parameters<typeof combine>[0][number] => {
          const [h1, h2] = [gain(2 * receiver, index), gain(2 * receiver + 1, index)];
          const [y1, y2] = [index, mirror(index, length, inTime)].map((at, slot) => {
            const [first, second] = slots.slice(4 * pair + 2 * slot);
            const arriving = add(multiply(h1, first[at]), multiply(h2, second[at]));
            return add(scale(arriving, Math.SQRT1_2), noise[index * paths + 2 * receiver + slot]);
          });
          return { h1, h2, y1, y2 };
        };
        const estimates = range(length).map((index) =>
          combine(range(receivers).map((receiver) => branch(index, receiver))),
        );
        return [0, 1].map((antenna) => estimates.map((both) => both[antenna]));
      });
      return {
        signal,
        noise: (row, bin) => (2 * noiseDensity) / sum(range(paths).map((path) => power(gains[row >> 1](path, bin)))),
      };
    },
  };
}
