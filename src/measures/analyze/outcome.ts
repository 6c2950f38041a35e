// What the measure `analyze` adds to a curve of a result.
import { type Complex } from '../../theory/complex.ts';
import type { Distribution } from '../ccdf/distribution.ts';
import { type CcdfTheory } from '../ccdf/formulas.ts';
import type { SpectrumOutcome } from '../spectrum/bands.ts';
import { type Envelope, type Spectrogram } from './counted.ts';

/** The distribution is that of every sample's power. Without a sample rate, times are in samples, and frequencies in cycles a sample. */
export interface AnalyzeOutcome extends Distribution, SpectrumOutcome {
  readonly theory: readonly CcdfTheory[];
  readonly sampleRateHz?: number;
  readonly centreFrequencyHz?: number;
  /** The file's mean power. For integers, 0 dB is an amplitude of full scale. */
  readonly meanPowerDb: number;
  readonly peakToAverageDb?: number;
  /** The mean of the file's samples, and its power over the mean power. */
  readonly dcOffset: Complex & { readonly db?: number };
  /** Absent unless the file has integers. */
  readonly fullScaleSamples?: number;
  readonly envelope: Envelope;
  readonly spectrogram: Spectrogram;
  /** With a symbol length: the distribution of each symbol's peak at 4× oversampling, over its own mean power. */
  readonly perSymbol?: Distribution;
}
