import { refuse } from '../options/errors.ts';
import { listed } from '../options/phrases.ts';
import { fullScaleOf, storedNumbers, typeName } from './encoding.ts';
import { arrayReading, planarChunks, planeOfLane, type Plane } from './layouts.ts';
import { matVariables, type MatVariable } from './mat-variables.ts';
import type { FileBytes, ReadOptions, Recording } from './recording.ts';
import { chooseVariable } from './refusals.ts';

const RATE_NAME = /^(fs|sample_?rate(_?hz)?)$/i;

function refuseNonNumeric(file: FileBytes, variables: readonly MatVariable[]): never {
  const found = variables
    .slice(0, 5)
    .map(({ name, numeric, elements, kind }) => `${name} is ${numeric ? (elements ? 'a scalar' : 'empty') : kind}`);
  refuse(
    '',
    `${file.name} gives no array of samples: ${listed(found, 'and') || 'it has no variables'}. ` +
      "Save the samples as a plain array, as with iq = s.field; save('iq.mat', 'iq', '-v7').",
  );
}

/** The variable that was asked for, or the only complex array, or else the only array. */
function chooseSignal(file: FileBytes, variables: readonly MatVariable[], options: ReadOptions): MatVariable {
  const arrays = variables.filter(({ numeric, elements }) => numeric && elements > 1);
  const named = variables.find(({ name }) => name === options.variable);
  if (named) return named;
  if (arrays.length === 0) refuseNonNumeric(file, variables);
  const complex = arrays.filter((array) => array.complex);
  const candidates = complex.length > 0 && options.variable === undefined ? complex : arrays;
  return chooseVariable(file, candidates, 'arrays', options);
}

async function findRate(variables: readonly MatVariable[]): Promise<{ name: string; hertz: number } | undefined> {
  const rate = variables.find(
    ({ name, numeric, complex, elements }) => numeric && !complex && elements === 1 && RATE_NAME.test(name),
  );
  if (!rate) return undefined;
  const { stream, type } = await rate.part(0);
  const hertz = storedNumbers(await stream.take(type.bytes), type)[0];
  return hertz > 0 && hertz < Infinity ? { name: rate.name, hertz } : undefined;
}

/** One numeric array of a MAT file of version 5 to 7. */
export async function readMat(file: FileBytes, options: ReadOptions): Promise<Recording> {
  const { variables, notes } = await matVariables(file, options);
  const signal = chooseSignal(file, variables, options);
  const numeric = signal.numeric ?? refuseNonNumeric(file, [signal]);
  const reading = arrayReading(file, { ...signal, columnMajor: true }, options);
  const rate = await findRate(variables);
  if (variables.length > 1) {
    notes.push(`${signal.name} was taken as the signal${rate ? `, and ${rate.name} as the sample rate in Hz` : ''}.`);
  }

  async function planes(): Promise<Plane[]> {
    const opened = [];
    for (const index of signal.complex ? [0, 1] : [0]) {
      for (const lane of reading.chosen) {
        const { stream, type } = await signal.part(index);
        opened.push(await planeOfLane(stream, { ...numeric, ...type }, reading, lane));
      }
    }
    return opened;
  }

  return {
    format: `MAT, ${signal.complex ? 'complex ' : ''}${typeName(numeric)}`,
    data: file,
    sampleRateHz: rate?.hertz,
    fullScale: fullScaleOf(numeric),
    notes: [...notes, ...reading.notes],
    chunks: planarChunks(file, reading.samples, planes, options),
  };
}
