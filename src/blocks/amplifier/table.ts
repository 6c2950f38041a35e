import { refuse } from '../../options/errors.ts';
import { numbers, real, type Parsed } from '../../options/fields.ts';
import { fromDb, magnitude, phasor, scale, toDb, type Complex } from '../../theory/complex.ts';
import { range } from '../../theory/integers.ts';
import { interpolate } from '../../theory/interpolation.ts';
import { backoffOptions, defineAmplifier, driven, predistorterRange } from './amplifier.ts';
import { memoryless } from './memoryless.ts';

const MAX_POINTS = 4096;
/** The GPU reads the curve at this many equal steps, and interpolates linearly. */
const STEPS = 8192;
/** A curve that ends this far under its highest output has a true peak. */
const TURNED_OVER_DB = 0.1;

const options = {
  ...backoffOptions,
  inputDbm: numbers(real(-200, 200), MAX_POINTS).describe('The input powers of the points, rising'),
  outputDbm: numbers(real(-200, 200), MAX_POINTS).describe(
    'AM/AM: the output power at each. The highest is saturation',
  ),
  phaseDegrees: numbers(real(-3600, 3600), MAX_POINTS)
    .optional()
    .describe('AM/PM: the phase shift at each input power. By default none'),
};

function checkPoints({ inputDbm, outputDbm, phaseDegrees }: Parsed<typeof options>): void {
  if (inputDbm.length < 2) refuse('inputDbm', `${inputDbm[0]} alone is no curve. Give at least 2 points.`);
  for (const [name, values] of Object.entries({ outputDbm, phaseDegrees })) {
    if (values && values.length !== inputDbm.length)
      refuse(name, `the list has ${values.length} items. Give ${inputDbm.length}, one for each input power.`);
  }
  const fallen = inputDbm.findIndex((dbm, i) => i > 0 && dbm <= inputDbm[i - 1]);
  if (fallen >= 0)
    refuse(
      `inputDbm[${fallen}]`,
      `${inputDbm[fallen]} is not over ${inputDbm[fallen - 1]} before it. Sort the points by rising input.`,
    );
  if (Math.max(...outputDbm) === outputDbm[0])
    refuse('outputDbm', `no output is over the first, ${outputDbm[0]}. Give output powers, and not gains.`);
}

/** Each phase within half a turn of the one before. */
function unwrapped(degrees: readonly number[]): number[] {
  let last = degrees[0];
  return degrees.map((angle) => (last = angle - 360 * Math.round((angle - last) / 360)));
}

export const table = defineAmplifier({
  type: 'table',
  help: 'AM/AM and AM/PM points, as from a data sheet, with straight lines in dB between them',
  options,
  build(given, context) {
    checkPoints(given);
    const saturationDbm = Math.max(...given.outputDbm);
    const inputsDb = given.inputDbm.map((dbm) => dbm - given.inputDbm[given.outputDbm.indexOf(saturationDbm)]);
    const outputsDb = given.outputDbm.map((dbm) => dbm - saturationDbm);
    const phases = unwrapped(given.phaseDegrees ?? inputsDb.map(() => 0));
    const [first, last] = [inputsDb[0], inputsDb[inputsDb.length - 1]];
    // The gain is constant below the first point, and the output is constant above the last.
    const gain = (inputPower: number): Complex => {
      const db = Math.max(first, toDb(inputPower));
      return scale(
        phasor(interpolate(inputsDb, phases, db) / 360),
        Math.sqrt(fromDb(interpolate(inputsDb, outputsDb, db) - db)),
      );
    };
    const gains = range(STEPS + 1).map((step) => gain(fromDb(first + (step * (last - first)) / STEPS)));
    const parameters = [first, STEPS / (last - first), STEPS, ...gains.flatMap(({ re, im }) => [re, im])];
    const model = {
      ...memoryless('table', parameters, gain),
      // A tube's output falls past its peak, and all the input up to that peak is of use.
      ...(outputsDb[outputsDb.length - 1] > -TURNED_OVER_DB && {
        predistorterRange: () => predistorterRange((r) => magnitude(gain(r * r))),
      }),
      hasPhase: phases.some(Boolean),
      measuredTo: { power: fromDb(last), name: "the table's last point" },
    };
    return driven(model, { ...given, saturationDbm: given.calibration ? undefined : saturationDbm }, context);
  },
});
