import type { Values } from '../../gpu/graph/nodes.ts';
import type { Program } from '../../gpu/program.ts';
import { family } from '../../options/component.ts';
import type { Signal } from '../../theory/complex.ts';
import type { Allocation } from '../allocation/index.ts';
import type { Modulation } from '../modulation/mapper.ts';
import type { Stage } from '../stage.ts';
import type { Shaping } from './extension.ts';
import type { Grid } from './grid.ts';
import type { Pilots } from './layout.ts';
import type { Precoder } from './precoder.ts';

/** Transforms between samples and the bins on which a selective channel is one gain each. A bin of data has unit power. */
export interface Bins {
  readonly gpu: {
    readonly analyse: (samples: Values, program: Program) => Values;
    readonly synthesise: (bins: Values) => Values;
  };
  readonly twin: Readonly<Record<'analyse' | 'synthesise', (row: Signal) => Signal>>;
}

export interface Waveform extends Stage<'symbols', 'samples'> {
  /** Absent where points go straight onto the channel, a codeword to a row. */
  readonly grid?: Grid;
  /** The precoder from points to subcarriers, such as SC-FDMA's DFT. The stage itself starts from the subcarriers. */
  readonly precoder?: (points: number, subcarriers: number) => Precoder;
  /** How the precoder's outputs are mapped onto the data subcarriers. */
  readonly shaping?: (subcarriers: number) => Shaping;
  /** Trait: a window of spectral shaping, other than a roll-off, has flattened the envelope. */
  readonly windowed?: boolean;
  readonly pilots?: Pilots;
  /** Trait: the subcarriers are sent as the phase of a constant envelope. */
  readonly constantEnvelope?: { readonly rmsPhase: number };
  /** Trait: each subcarrier carries one point of the mapper, and the samples are the plain sum of the subcarriers. */
  readonly onePointPerSubcarrier?: boolean;
  readonly bins: Bins;
  /** The subcarriers in use, taken from samples. Sending them again is an ideal filter. */
  readonly inBand: { readonly gpu: Bins['gpu']['analyse']; readonly twin: Bins['twin']['analyse'] };
}

export interface WaveformContext {
  /** False under a measure that runs no FFT. */
  readonly transformed: boolean;
  readonly allocation?: Allocation;
  readonly modulation: Modulation;
}

export const defineWaveform = family<WaveformContext, Waveform>();
