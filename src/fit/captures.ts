import { refuse } from '../options/errors.ts';
import type { Parsed } from '../options/fields.ts';
import { readThrough, type FileOptions } from '../run/recordings.ts';
import type { fitOptions } from './options.ts';

/** The start of a recording, as I, Q, I, Q, …. */
export interface Loaded {
  readonly name: string;
  readonly values: Float32Array;
  readonly sampleRateHz?: number;
  /** What a user should know of how it was read. */
  readonly notes: readonly string[];
}

/** Checks a whole file as `analyze` does, and keeps its first samples. */
export async function load(
  file: string | File,
  end: 'input' | 'output',
  options: Parsed<typeof fitOptions>,
  { files = [], signal }: FileOptions,
): Promise<Loaded> {
  const { format, truncated, maxSamples } = options;
  const [name, given] = typeof file === 'string' ? [file, []] : [file.name, [file]];
  const source = {
    file: name,
    format,
    truncated,
    variable: options[`${end}Variable`],
    channel: options[`${end}Channel`],
  };
  const { opened, known } = await readThrough(source, { files: [...given, ...files], signal }, () => undefined);
  const values = new Float32Array(2 * Math.min(maxSamples, known.samples));
  let filled = 0;
  for await (const chunk of opened.chunks()) {
    values.set(chunk.subarray(0, values.length - filled), filled);
    if ((filled += chunk.length) >= values.length) break;
  }
  if (!values.some(Boolean))
    refuse(
      'maxSamples',
      `the first ${maxSamples} samples of "${name}" are zeros. Take more, or cut the silence from the file.`,
    );
  const notes = [
    ...known.notes,
    ...(known.fullScaleSamples
      ? [`${known.fullScaleSamples} samples of "${name}" are at full scale, so the recorder may have clipped them.`]
      : []),
  ];
  return { name, values, sampleRateHz: known.sampleRateHz, notes };
}

/** The one sample rate of some recordings, if any states it. */
export function commonRate(recordings: readonly Loaded[]): number | undefined {
  const stating = recordings.filter(({ sampleRateHz }) => sampleRateHz !== undefined);
  const other = stating.find(({ sampleRateHz }) => sampleRateHz !== stating[0].sampleRateHz);
  if (other)
    refuse(
      '',
      `"${stating[0].name}" has ${stating[0].sampleRateHz} samples a second, and "${other.name}" ${other.sampleRateHz}. Resample one to the rate of the other.`,
    );
  return stating.at(0)?.sampleRateHz;
}

/** The highest amplitude and the mean power of a signal. */
export function levelsOf(values: Float32Array): Record<'peak' | 'meanPower', number> {
  let [peak, energy] = [0, 0];
  for (let i = 0; i < values.length; i += 2) {
    const power = values[i] ** 2 + values[i + 1] ** 2;
    [peak, energy] = [Math.max(peak, power), energy + power];
  }
  return { peak: Math.sqrt(peak), meanPower: (2 * energy) / values.length };
}
