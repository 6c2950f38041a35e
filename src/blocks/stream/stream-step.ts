import type { Values } from '../../gpu/graph/nodes.ts';
import type { Program } from '../../gpu/program.ts';
import type { Signal } from '../../theory/complex.ts';
import { sum } from '../../theory/integers.ts';
import type { Frame } from '../frame.ts';
import type { OccupiedBand } from '../source/occupied-band.ts';

/** A function of a signal in time. Each row is a closed loop, so whatever has memory wraps round. */
export interface StreamStep {
  /** How many samples before or after an output can change it. */
  readonly memory: number;
  gpu(values: Values, program: Program): Values;
  twin(signal: Signal, frame: Frame): Signal;
}

/** The steps one after the other. */
export function inSeries(steps: readonly StreamStep[]): StreamStep {
  return {
    memory: sum(steps.map(({ memory }) => memory)),
    gpu: (input, program) => steps.reduce((values, step) => step.gpu(values, program), input),
    twin: (input, frame) => steps.reduce((signal, step) => step.twin(signal, frame), input),
  };
}

/** The rate of the samples that the front end and the amplifier work on. */
export interface Sampling {
  /** In subcarrier spacings of the link's waveform. */
  readonly spacings: number;
  /** Absent where neither the waveform nor the recording states a rate. */
  readonly hz?: number;
  /** For a recording: its interpolation factor, whether its file has been read, and its band. An unread file may yet give the rate. */
  readonly recording?: { readonly oversampling: number; readonly read: boolean; readonly band?: OccupiedBand };
}
