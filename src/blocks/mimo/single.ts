import shader from '../../../shaders/mimo/single.wgsl?raw';
import { samplesOf } from '../../gpu/samples.ts';
import { f32, wgsl } from '../../gpu/wgsl.ts';
import { conjugate, multiply, power, scale } from '../../theory/complex.ts';
import { sequence } from '../step.ts';
import type { Antennas } from './antennas.ts';

/** The estimate of x from y = h·x + n is y/h. */
export const singleAntenna: Antennas = {
  transmitters: 1,
  receivers: 1,
  encode: () => sequence<'rows'>(),
  equalise: (channel) => ({
    gpu({ blocks, length, load: received }, program) {
      const module = wgsl(shader, {
        received,
        gain: channel.gpu(blocks, program),
        INTERFERENCE: f32(channel.interference),
      });
      return {
        signal: samplesOf(program, { rows: blocks, length, load: () => module.get('equalised') }),
        noise: module.get('noise'),
      };
    },
    twin(rows, frame) {
      const gains = rows.map((row, block) => channel.twin(frame, block, row.length));
      return {
        signal: rows.map((row, block) =>
          row.map((y, i) => scale(multiply(conjugate(gains[block](0, i)), y), 1 / power(gains[block](0, i)))),
        ),
        noise: (row, bin) => ((frame.noiseDensity ?? 0) + channel.interference) / power(gains[row](0, bin)),
      };
    },
  }),
};
