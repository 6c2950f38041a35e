import { z } from 'zod';
import type { Program } from '../gpu/program.ts';
import type { Samples } from '../gpu/samples.ts';
import { buildComponent, type Settings, type Written } from '../options/component.ts';
import { within } from '../options/errors.ts';
import { parseFields } from '../options/fields.ts';
import type { Signal } from '../theory/complex.ts';
import { modulations } from './modulation/index.ts';
import type { Modulation } from './modulation/mapper.ts';
import { randomBits, twinRandomBits } from './random.ts';
import type { Frame } from './stage.ts';
import { waveforms } from './waveform/index.ts';
import type { Waveform } from './waveform/waveform.ts';

/** The kinds of block that each key of a link takes, the default first. */
export const slots = { modulation: modulations, waveform: waveforms };

export type WrittenLink = { [Slot in keyof typeof slots]?: Written<(typeof slots)[Slot]> };
export type LinkSettings = Readonly<Record<keyof typeof slots, Settings>>;

export interface Link {
  readonly settings: LinkSettings;
  /** A label for a curve that has none. */
  readonly name: string;
  readonly modulation: Modulation;
  readonly waveform: Waveform;
  gpu(program: Program): Samples;
  twin(frame: Frame): readonly Signal[];
}

export function buildLink(input: unknown): Link {
  const written = parseFields({ modulation: z.unknown().optional(), waveform: z.unknown().optional() }, input);
  const modulation = within('modulation', () => buildComponent(modulations, written.modulation, undefined));
  const waveform = within('waveform', () => buildComponent(waveforms, written.waveform, undefined));
  const bits = waveform.product.grid.subcarriers * modulation.product.constellation.bitsPerPoint;
  return {
    settings: { modulation: modulation.settings, waveform: waveform.settings },
    name: `${modulation.settings.type.toUpperCase()}, N = ${waveform.product.grid.subcarriers}`,
    modulation: modulation.product,
    waveform: waveform.product,
    gpu: (program) => waveform.product.gpu(modulation.product.gpu(randomBits('data', 1, bits), program), program),
    twin: (frame) =>
      waveform.product.twin(modulation.product.twin(twinRandomBits(frame, 'data', 1, bits), frame), frame),
  };
}
