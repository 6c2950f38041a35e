import shader from '../../../shaders/measures/envelope.wgsl?raw';
import type { Frame } from '../../blocks/frame.ts';
import type { Link } from '../../blocks/link.ts';
import type { Values } from '../../gpu/graph/nodes.ts';
import type { Program } from '../../gpu/program.ts';
import { f32, wgsl } from '../../gpu/wgsl.ts';
import { fromDb, magnitude, power, toDb, type Signal } from '../../theory/complex.ts';
import { range, sum } from '../../theory/integers.ts';
import { moment, type PowerDistribution } from '../drive/powers.ts';
import type { Efficiency, EnvelopeFacts, Estimated } from '../facts.ts';
import { GROUPS } from '../frame-groups.ts';
import type { Tally } from '../measure.ts';
import { exactly, Sums } from '../sums.ts';

/** The raw cubic metric of a W-CDMA voice signal, and the slope against the back-off that amplifiers need (3GPP TS 25.101, 6.2.2). */
const CUBIC_METRIC = { referenceDb: 1.52, slope: 1.56 };
/** Keeps the sixth power of the highest possible peak within a sum. */
const SIXTH_SCALE = 2 ** -24;
const SAMPLES_AN_INVOCATION = 128;
const [COUNT, INPUT_SQUARED, INPUT_SIXTH, OUTPUT_SQUARED, OUTPUT, QUANTITIES] = [0, 1, 2, 3, 4, 5];

/** From E|x|² and E|x|⁶. */
function cubicMetricDb(second: number, sixth: number): number {
  return (toDb(sixth / second ** 3) - CUBIC_METRIC.referenceDb) / CUBIC_METRIC.slope;
}

/** From E[a] and E[a²], with a the output amplitude over saturation. Class A draws a steady current, and class B one that follows a. */
function efficiencyOf(first: number, second: number): Efficiency<number> {
  return { classA: second / 2, classB: ((Math.PI / 4) * second) / first };
}

export function countedCubicMetricDb(powers: PowerDistribution): number {
  return cubicMetricDb(moment(powers, 2), moment(powers, 6));
}

/** The cubic metric and the efficiency, from the powers of every sample of a recording. */
export function countedEnvelope(
  input: PowerDistribution,
  output: PowerDistribution,
  outputBackoffDb?: number,
): EnvelopeFacts {
  const facts = { cubicMetricDb: exactly(countedCubicMetricDb(input)) };
  if (outputBackoffDb === undefined) return facts;
  const second = fromDb(-outputBackoffDb);
  const { classA, classB } = efficiencyOf(moment(output, 1) * Math.sqrt(second / moment(output, 2)), second);
  return { ...facts, efficiency: { classA: exactly(classA), classB: exactly(classB) } };
}

/** The sums of a simulated link's envelope, which follow the `first` counters of another job's tally. */
export class EnvelopeSums {
  private readonly sums: Sums;
  readonly counters: number;

  constructor(
    private readonly amplifier: Link['amplifier'],
    first: number,
  ) {
    this.sums = new Sums(QUANTITIES, GROUPS, first);
    this.counters = this.sums.counters;
  }

  gpu(program: Program, input: Values, output: Values): void {
    const scaling = this.amplifier?.scaling.uniforms;
    const columns = Math.ceil(input.length / SAMPLES_AN_INVOCATION);
    const kernel = wgsl(shader, {
      input,
      output,
      accumulate: this.sums.gpu(program),
      ROWS: input.rows,
      LENGTH: input.length,
      COLUMNS: columns,
      SIXTH_SCALE: f32(SIXTH_SCALE),
      saturation: scaling ? wgsl(shader, { scaling }).get('amplifierSaturation') : wgsl(shader).get('noSaturation'),
    });
    program.each('envelope', kernel.get('visit'), input.rows, columns);
  }

  twin(tally: Float64Array, frame: Frame, input: Signal, output: Signal): void {
    const { outputRe = 1, outputIm = 0 } = this.amplifier?.scaling.uniforms.get(frame.uniforms) ?? {};
    const [powers, amplitudes] = [input.map(power), output.map((y) => magnitude(y) / Math.hypot(outputRe, outputIm))];
    const terms = [
      powers.map(() => 1),
      powers,
      powers.map((p) => p ** 3 * SIXTH_SCALE),
      amplitudes.map((a) => a * a),
      amplitudes,
    ];
    terms.forEach((own, quantity) => this.sums.twin(tally, frame, quantity, sum(own)));
  }

  /** Nothing before two groups of frames have been counted. */
  read(tally: Tally): EnvelopeFacts {
    const estimate = this.sums.read(tally);
    const groups = range(GROUPS).filter((group) => this.sums.ofGroup(tally.counters, group)[COUNT] > 0);
    if (!estimate || groups.length < 2) return {};
    const ofMeans = (figure: (mean: (quantity: number) => number) => number): Estimated =>
      estimate((total) => figure((quantity) => total(quantity) / total(COUNT)));
    const ofClass = (name: keyof Efficiency): Estimated =>
      ofMeans((mean) => efficiencyOf(mean(OUTPUT), mean(OUTPUT_SQUARED))[name]);
    return {
      cubicMetricDb: ofMeans((mean) => cubicMetricDb(mean(INPUT_SQUARED), mean(INPUT_SIXTH) / SIXTH_SCALE)),
      ...(this.amplifier && { efficiency: { classA: ofClass('classA'), classB: ofClass('classB') } }),
    };
  }
}
