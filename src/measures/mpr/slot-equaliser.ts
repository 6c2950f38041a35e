import shader from '../../../shaders/measures/slot-equaliser.wgsl?raw';
import { SLOT_SYMBOLS } from '../../blocks/dmrs.ts';
import type { Frame } from '../../blocks/frame.ts';
import type { Link } from '../../blocks/link.ts';
import { estimateOf, type OnGpu, type TwinEstimate } from '../../blocks/stage.ts';
import type { Values } from '../../gpu/graph/nodes.ts';
import { pointwise, valueBuffer } from '../../gpu/graph/values.ts';
import type { Program } from '../../gpu/program.ts';
import { wgsl } from '../../gpu/wgsl.ts';
import { add, conjugate, multiply, power, scale, subtract, toDb, type Signal } from '../../theory/complex.ts';
import { range, sum } from '../../theory/integers.ts';
import { sumOfProducts } from '../../theory/matrices.ts';
import { gridOf } from '../measure.ts';
import type { Sums } from '../sums.ts';

// The equaliser of TS 38.101-1, annex F: it takes out the carrier leak, and forces each subcarrier with the gain of one slot.

const MOST_BANDS = 32;

/** The bands over which the equaliser's gains are averaged for its ripple. Each has two sums. */
export function gainBands(link: Link): number {
  return Math.min(MOST_BANDS, gridOf(link).subcarriers);
}

/** The equaliser's mean gain on each data subcarrier, in dB. The receiver's gain has any transparent window in it. */
export function equaliserGainsDb(link: Link, mean: (quantity: number) => number): number[] {
  const [{ subcarriers }, bands] = [gridOf(link), gainBands(link)];
  return link.layout.positions.map((position, k) => {
    const band = Math.ceil(((position + 1) * bands) / subcarriers) - 1;
    return toDb((Math.max(1e-15, (link.shaping?.window[k] ?? 1) ** 2) * mean(2 * band + 1)) / mean(2 * band));
  });
}

/** With `gainsAt`, the sums of the gains go to a tally from that quantity on. */
export interface SlotEqualiser {
  gpu(sent: Values, received: Values, program: Program, gainsAt?: number): OnGpu['symbols']['received'];
  twin(
    sent: readonly Signal[],
    received: readonly Signal[],
    frame: Frame,
    tally: Float64Array,
    gainsAt?: number,
  ): TwinEstimate;
}

/** A frame that is no whole number of slots is cut into the nearest number of equal ones. */
export function slotEqualiser(link: Link, symbols: number, sums: Sums): SlotEqualiser {
  const { frequencies, subcarriers } = gridOf(link);
  const [slots, bands] = [Math.max(1, Math.round(symbols / SLOT_SYMBOLS)), gainBands(link)];
  const leaks = link.frontEnd.some(({ leaksCarrier }) => leaksCarrier) && frequencies.includes(0);
  const carrier = leaks ? frequencies.indexOf(0) : subcarriers;
  const slotOf = (row: number): number => Math.floor((row * slots) / symbols);
  return {
    gpu(sent, received, program, gainsAt) {
      const sizes = { SYMBOLS: symbols, SLOTS: slots, CARRIER: carrier, BANDS: bands, LENGTH: subcarriers };
      const { sink, values } = valueBuffer(program, { slot: slots, fit: 3, subcarrier: subcarriers });
      const signals = { sent: sent, input: received };
      program.each(
        'slot-gains',
        wgsl(shader, { ...sizes, ...signals, keep: sink.consume }).get('fit'),
        slots,
        subcarriers,
      );
      const fitted = { ...sizes, fits: values };
      if (gainsAt !== undefined)
        program.each(
          'flatness',
          wgsl(shader, { ...fitted, accumulate: sums.gpu(program), FIRST_QUANTITY: gainsAt }).get('addGains'),
          slots,
          bands,
        );
      return estimateOf(pointwise(received, [shader, 'equalised'], fitted), wgsl(shader, fitted).get('noise'));
    },
    twin(sent, received, frame, tally, gainsAt) {
      const fits = range(slots).map((slot) =>
        range(subcarriers).map((k) => {
          const [xs, ys] = [sent, received].map((rows) =>
            rows.filter((_, row) => slotOf(row) === slot).map((row) => row[k]),
          );
          const [meanX, meanY] = [xs, ys].map((values) =>
            scale(values.reduce(add), Number(k === carrier) / values.length),
          );
          const centred = xs.map((x) => subtract(x, meanX));
          const energy = sum(centred.map(power));
          const gain = energy > 1e-9 ? scale(sumOfProducts(ys, centred.map(conjugate)), 1 / energy) : { re: 1, im: 0 };
          return { gain, energy, leak: subtract(meanY, multiply(gain, meanX)) };
        }),
      );
      for (const band of range(gainsAt === undefined ? 0 : bands)) {
        const [from, to] = [band, band + 1].map((edge) => Math.floor((edge * subcarriers) / bands));
        const own = fits.flatMap((slot) => slot.slice(from, to));
        [own.map(({ energy }) => energy), own.map(({ energy, gain }) => energy * power(gain))].forEach((terms, i) =>
          sums.twin(tally, frame, Number(gainsAt) + 2 * band + i, sum(terms)),
        );
      }
      return {
        signal: received.map((own, row) =>
          own.map((y, k) => {
            const { gain, leak } = fits[slotOf(row)][k];
            return scale(multiply(subtract(y, leak), conjugate(gain)), 1 / power(gain));
          }),
        ),
        noise: (row, k) => 1e-15 / power(fits[slotOf(row)][k].gain),
      };
    },
  };
}
