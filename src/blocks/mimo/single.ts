import shader from '../../../shaders/mimo/single.wgsl?raw';
import { axisSize, lastAxis } from '../../gpu/graph/axes.ts';
import { computed } from '../../gpu/graph/values.ts';
import { wgsl } from '../../gpu/wgsl.ts';
import { add, conjugate, multiply, power, scale } from '../../theory/complex.ts';
import { range, sum } from '../../theory/integers.ts';
import { estimateOf } from '../stage.ts';
import { sequence, type Step } from '../step.ts';
import type { Antennas, ChannelEstimate } from './antennas.ts';

/** Maximal-ratio combining: the estimate of x from y = h·x + n on each receive antenna is Σh*·y / Σ|h|². */
function combine(channel: ChannelEstimate, receivers: number): Step<'rows', 'estimate'> {
  return {
    gpu(received, program) {
      const blocks = axisSize(received, 'block');
      const module = wgsl(shader, {
        received,
        gain: channel.gpu(blocks, program),
        RECEIVERS: receivers,
        noiseDensity: channel.noiseDensity.gpu(program),
      });
      return estimateOf(
        computed({ block: blocks, layer: 1, ...lastAxis(received) }, module.get('equalised')),
        module.get('noise'),
      );
    },
    twin(rows, frame) {
      const [blocks, { length }] = [rows.length / receivers, rows[0]];
      const gains = range(blocks).map((block) => channel.twin(frame, block, length, blocks));
      const total = (block: number, bin: number): number =>
        sum(range(receivers).map((receiver) => power(gains[block](receiver, bin))));
      const density = channel.noiseDensity.twin(frame);
      return {
        signal: gains.map((gain, block) =>
          range(length).map((i) => {
            const branches = range(receivers).map((r) =>
              multiply(conjugate(gain(r, i)), rows[block * receivers + r][i]),
            );
            return scale(branches.reduce(add), 1 / total(block, i));
          }),
        ),
        noise: (row, bin) => density / total(row, bin),
      };
    },
  };
}

export function singleTransmitter(receivers: number): Antennas {
  return {
    layers: 1,
    transmitters: 1,
    diversity: receivers,
    slots: 1,
    receivers,
    encode: () => sequence<'rows'>(),
    equalise: (channel) => combine(channel, receivers),
  };
}
