import shader from '../../../shaders/mimo/alamouti.wgsl?raw';
import { axisSize, lastAxis, regrouped } from '../../gpu/graph/axes.ts';
import { computed, valueBuffer } from '../../gpu/graph/values.ts';
import { wgsl } from '../../gpu/wgsl.ts';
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
import { estimateOf } from '../stage.ts';
import type { Step } from '../step.ts';
import type { Antennas, ChannelEstimate } from './antennas.ts';

function timeReversed(row: Signal): Signal {
  return row.map((_, i) => row[(row.length - i) % row.length]);
}

function encode(inTime: boolean): Step<'rows'> {
  const conjugated = (row: Signal): Signal => (inTime ? timeReversed(row) : row).map(conjugate);
  return {
    gpu(sent) {
      const blocks = axisSize(sent, 'symbol');
      const module = wgsl(shader, { pairs: sent, LENGTH: sent.length, IN_TIME: inTime });
      const slots = computed({ block: blocks, slot: 2, antenna: 2, ...lastAxis(sent) }, module.get('encoded'));
      return regrouped(slots, { symbol: 2 * blocks, antenna: 2 });
    },
    twin: (sent) =>
      range(sent.length / 2).flatMap((block) => {
        const [x1, x2] = sent.slice(2 * block);
        return [x1, x2, scaleSignal(conjugated(x2), -1), conjugated(x1)];
      }),
  };
}

/** Conjugating every subcarrier has reversed the second slot in time, and this turns it back. */
const alignSlots: Step<'rows'> = {
  gpu: (sent) => computed(sent.axes, wgsl(shader, { pairs: sent, LENGTH: sent.length }).get('aligned')),
  twin: (rows) => rows.map((row, i) => (i % 4 < 2 ? row : timeReversed(row))),
};

/** x̂1 = √2·Σ(h1*·y1 + h2·y2*)/Σ|h|² and x̂2 = √2·Σ(h2*·y1 − h1·y2*)/Σ|h|², over the receivers. */
function combine(branches: readonly Record<'h1' | 'h2' | 'y1' | 'y2', Complex>[]): Complex[] {
  const total = sum(branches.map(({ h1, h2 }) => power(h1) + power(h2)));
  return [
    branches.map(({ h1, h2, y1, y2 }) => add(multiply(conjugate(h1), y1), multiply(h2, conjugate(y2)))),
    branches.map(({ h1, h2, y1, y2 }) => subtract(multiply(conjugate(h2), y1), multiply(h1, conjugate(y2)))),
  ].map((terms) => scale(terms.reduce(add, ZERO), Math.SQRT2 / total));
}

function equalise(channel: ChannelEstimate, receivers: number): Step<'rows', 'estimate'> {
  return {
    gpu(received, program) {
      const [blocks, { length }] = [axisSize(received, 'block'), received];
      const { sink, values } = valueBuffer(program, { block: blocks, layer: 2, ...lastAxis(received) });
      const module = wgsl(shader, {
        received,
        gain: channel.gpu(blocks, program),
        keep: sink.consume,
        RECEIVERS: receivers,
        noiseDensity: channel.noiseDensity.gpu(program),
      });
      program.each('alamouti', module.get('combine'), blocks, length);
      return estimateOf(values, module.get('noise'));
    },
    twin(rows, frame) {
      const [{ length }] = rows;
      const blocks = rows.length / (2 * receivers);
      const gains = range(blocks).map((block) => channel.twin(frame, block, length, blocks));
      const signal = gains.flatMap((gain, block) => {
        const branch = (index: number, receiver: number): Parameters<typeof combine>[0][number] => {
          const [y1, y2] = [0, 1].map((slot) => rows[(2 * block + slot) * receivers + receiver][index]);
          return { h1: gain(2 * receiver, index), h2: gain(2 * receiver + 1, index), y1, y2 };
        };
        const estimates = range(length).map((index) =>
          combine(range(receivers).map((receiver) => branch(index, receiver))),
        );
        return [0, 1].map((antenna) => estimates.map((both) => both[antenna]));
      });
      const density = channel.noiseDensity.twin(frame);
      return {
        signal,
        noise: (row, bin) => (2 * density) / sum(range(2 * receivers).map((path) => power(gains[row >> 1](path, bin)))),
      };
    },
  };
}

/** Alamouti's code. The channel is constant over the two slots of a block. */
export function alamouti(receivers: number): Antennas {
  return {
    layers: 2,
    transmitters: 2,
    diversity: 2 * receivers,
    slots: 2,
    receivers,
    encode,
    alignSlots,
    equalise: (channel) => equalise(channel, receivers),
  };
}
