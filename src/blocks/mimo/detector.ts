import shader from '../../../shaders/mimo/detector.wgsl?raw';
import { axisSize, lastAxis } from '../../gpu/graph/axes.ts';
import { computed, valueBuffer } from '../../gpu/graph/values.ts';
import { wgsl } from '../../gpu/wgsl.ts';
import { conjugate, scale, scaleSignal } from '../../theory/complex.ts';
import { range } from '../../theory/integers.ts';
import { applied, gramOf, regularisedInverse } from '../../theory/matrices.ts';
import { estimateOf } from '../stage.ts';
import type { Step } from '../step.ts';
import type { ChannelEstimate } from './antennas.ts';
import { gramMatrices } from './gram.ts';

export type Detector = 'zf' | 'mmse';

/** x̂ = (HᴴH + ρI)⁻¹·Hᴴ·y divided by each layer's bias, where H has each layer's share of the power. */
export function detection(
  layers: number,
  receivers: number,
  detector: Detector,
  channel: ChannelEstimate,
): Step<'rows', 'estimate'> {
  const { flat = false } = channel;
  return {
    gpu(received, program) {
      const [blocks, { length }] = [axisSize(received, 'block'), received];
      const shared = {
        LAYERS: layers,
        RECEIVERS: receivers,
        FLAT: flat,
        MMSE: detector === 'mmse',
        gain: channel.gpu(blocks, program),
        noiseDensity: channel.noiseDensity.gpu(program),
      };
      const [known, distinct, rows] = [wgsl(shader, shared), flat ? 1 : length, { block: blocks, layer: layers }];
      const vectors = { blocks, length: distinct, layers, antennas: receivers, vectorOf: known.get('vectorOf') };
      const matrices = { ...shared, ...gramMatrices(program, vectors, known.get('rho')) };
      const quality = wgsl(shader, matrices).get('quality');
      const qualities = computed({ ...rows, ...lastAxis(received, distinct) }, quality);
      const matched = valueBuffer(program, { ...rows, ...lastAxis(received) });
      program.each(
        'matched-filter',
        wgsl(shader, { ...shared, received, keep: matched.sink.consume }).get('matchFilter'),
        blocks,
        length,
      );
      const detected = wgsl(shader, { ...matrices, qualities, matched: matched.values }).get('detected');
      return estimateOf(computed(matched.values.axes, detected), wgsl(shader, { FLAT: flat, qualities }).get('noise'));
    },
    twin(rows, frame) {
      const [blocks, { length }, density] = [rows.length / receivers, rows[0], channel.noiseDensity.twin(frame)];
      const rho = detector === 'mmse' ? density : 0;
      const solved = range(blocks).map((block) => {
        const gain = channel.twin(frame, block, length, blocks);
        return range(length).map((index) => {
          const vectors = range(layers).map((layer) =>
            scaleSignal(
              range(receivers).map((receiver) => gain(layers * receiver + layer, index)),
              layers ** -0.5,
            ),
          );
          const inverse = regularisedInverse(gramOf(vectors), rho);
          const y = range(receivers).map((receiver) => rows[block * receivers + receiver][index]);
          const matched = applied(
            vectors.map((own) => own.map(conjugate)),
            y,
          );
          return applied(inverse, matched).map((value, layer) => {
            const kept = 1 - rho * inverse[layer][layer].re;
            return { value: scale(value, 1 / kept), noise: (density * inverse[layer][layer].re) / kept };
          });
        });
      });
      return {
        signal: solved.flatMap((block) => range(layers).map((layer) => block.map((all) => all[layer].value))),
        noise: (row, bin) => solved[Math.floor(row / layers)][bin][row % layers].noise,
      };
    },
  };
}
