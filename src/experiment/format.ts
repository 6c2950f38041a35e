import type { LinkChanges, LinkPath, WrittenLink } from '../blocks/slots.ts';
import type { KernelTime } from '../gpu/profile.ts';
import type { Plan } from '../gpu/program.ts';
import type { measures, MeasureType, Outcomes } from '../measures/index.ts';
import type { CurveFacts } from '../measures/facts.ts';
import { refuse } from '../options/errors.ts';
import { isRecord } from '../options/fields.ts';
import { quote } from '../options/phrases.ts';
import type { Filled, Written } from '../options/written.ts';
import type { PresetName } from './presets.ts';
import type { KnownRecording } from './recordings.ts';
import type { StoredTally } from './tallies.ts';

export const FORMAT_VERSION = 2;
export const FORMAT_VERSIONS = [1, FORMAT_VERSION] as const;
export type FormatVersion = (typeof FORMAT_VERSIONS)[number];

/** The format of an experiment or a result, which is the latest if it states none. Refuses one that cannot be read. */
export function versionOf(input: unknown): FormatVersion {
  const { version = FORMAT_VERSION } = isRecord(input) ? input : {};
  return (
    FORMAT_VERSIONS.find((known) => known === Number(version)) ??
    refuse(
      'version',
      `${quote(version)} is not a format that this Crestlab reads. Use ${FORMAT_VERSION}, or a newer Crestlab.`,
    )
  );
}

/** A link, which may start from a standard's. */
export type PresetLink =
  (WrittenLink & { readonly preset?: undefined }) | (LinkChanges & { readonly preset: PresetName });

/** A list of values, one value, or a range such as `'2:2:10'`. */
type SweptValues = readonly unknown[] | string | number;
type SweptPath = `${'' | 'link.'}${LinkPath | 'preset'}`;
type Sweep = Readonly<Partial<Record<SweptPath, SweptValues>>>;

/** What to simulate and what to measure. Every key has a default; docs/reference/experiments.md lists them. */
export interface Experiment<Type extends MeasureType = MeasureType> {
  readonly version?: FormatVersion;
  readonly title?: string;
  readonly seed?: number;
  readonly link?: PresetLink;
  readonly measure?: Written<typeof measures> & (Type | { readonly type?: Type });
  /** Variations of the link, a curve each. */
  readonly curves?: readonly {
    readonly label?: string;
    readonly link?: LinkChanges & { readonly preset?: PresetName };
    /** A sweep of this curve alone. For a path that the experiment sweeps too, it takes the place of that. */
    readonly sweep?: Sweep;
  }[];
  /** Values for paths into the link, such as `waveform.subcarriers`. Each curve is run at every combination. */
  readonly sweep?: Sweep;
  /** What the files of its recordings held. A run fills this in. */
  readonly recordings?: readonly KnownRecording[];
}

/** An experiment with its defaults filled in. */
export type FilledExperiment<Type extends MeasureType = MeasureType> = Omit<Experiment<Type>, 'measure' | 'sweep'> & {
  readonly version: FormatVersion;
  readonly title: string;
  readonly seed: number;
  readonly measure: Filled<typeof measures> & { readonly type: Type };
  readonly sweep?: Readonly<Record<string, readonly unknown[]>>;
};

export interface Environment {
  /** Crestlab's version. */
  readonly crestlab: string;
  readonly backend: 'webgpu' | 'cpu';
  readonly adapter: string;
  /** No GPU did the work. */
  readonly softwareAdapter: boolean;
  /** Why no GPU did, and how to get one; or why the GPU may not be the one intended. */
  readonly notice?: string;
}

/** How a curve's frames were run. */
export interface Effort {
  /** Time spent on compiling, which `seconds` leaves out. */
  readonly setupSeconds: number;
  readonly plan: Plan;
  /** The plans besides it that counted some frames, in the planner's trials. */
  readonly otherPlans?: readonly Plan[];
  /** With `profileKernels`: the device's time on each kernel, and the share of the time running that it was busy. */
  readonly kernels?: readonly KernelTime[];
  readonly busyShare?: number;
}

export interface CurveBase extends CurveFacts, Effort {
  readonly preset?: PresetName;
  /** Of the parts of the measure that have begun. */
  readonly tallies?: readonly StoredTally[];
}

export type Curve<Type extends MeasureType = MeasureType> = CurveBase & Outcomes[Type];

/** One of `count` equal shares of a run's frames. `index` is from 1. */
export interface Shard {
  readonly index: number;
  readonly count: number;
}

export interface Result<Type extends MeasureType = MeasureType> {
  readonly version: FormatVersion;
  /** False if the run was stopped. The curves are then those that had begun, with what had been counted. */
  readonly complete: boolean;
  /** Present if this is only a share of the run. */
  readonly shard?: Shard;
  /** Running this again gives this result. */
  readonly experiment: FilledExperiment<Type>;
  readonly environment: Environment;
  readonly curves: readonly Curve<Type>[];
}

/** Narrows a result of any measure, such as one read from a file, to that of one. */
export function isResultOf<Type extends MeasureType>(result: Result, type: Type): result is Result<Type> {
  return result.experiment.measure.type === type;
}
