import { d } from 'typegpu';
import shader from '../../../shaders/receiver/response.wgsl?raw';
import type { Values } from '../../gpu/graph/nodes.ts';
import { pointwise } from '../../gpu/graph/values.ts';
import { Uniforms, type UniformValues } from '../../gpu/uniforms.ts';
import { wgsl, type Externals } from '../../gpu/wgsl.ts';
import { conjugate, multiply, power, scale, type Complex, type Signal } from '../../theory/complex.ts';
import type { Frame } from '../frame.ts';
import { estimateOf, type OnGpu, type TwinEstimate } from '../stage.ts';

/** As many as one uniform buffer holds within WebGPU's default limits. */
const MOST_BANDS = 4096;
/** Without memory, gain and distortion change only slowly across the band. */
const BANDS_WITHOUT_MEMORY = 16;

/** What a transmitter makes of the subcarriers X of one band: gain·X, and an error of the power `distortion`. */
export interface BandResponse {
  readonly gain: Complex;
  readonly distortion: number;
}

/** The receiver's input where there is neither a channel nor noise. */
export const noiseless = {
  gpu: (signal: Values): OnGpu['samples']['received'] => estimateOf(signal, wgsl(shader).get('negligibleNoise')),
  twin: (signal: readonly Signal[]): TwinEstimate => ({ signal, noise: () => 1e-15 }),
};

/**
 * What a receiver knows of the transmitter's effect on the subcarriers in use, in equal bands of them. A first pass measures
 * it; see measures/response.ts. Until then every gain is 1, and there is no distortion.
 */
export class SubcarrierResponse {
  readonly bands: number;
  /** For each band: the gain less 1, and the distortion. */
  private readonly response: Uniforms<d.WgslStruct<{ bands: d.WgslArray<d.Vec4f> }>>;

  constructor(
    readonly subcarriers: number,
    hasMemory: boolean,
  ) {
    this.bands = Math.min(subcarriers, hasMemory ? MOST_BANDS : BANDS_WITHOUT_MEMORY);
    this.response = new Uniforms(d.struct({ bands: d.arrayOf(d.vec4f, this.bands) }).$name('Response'));
  }

  set(bands: readonly BandResponse[]): UniformValues {
    return this.response.set({
      bands: bands.map(({ gain, distortion }) => d.vec4f(gain.re - 1, gain.im, distortion, 0)),
    });
  }

  private get externals(): Externals {
    return { response: this.response, BANDS: this.bands, SUBCARRIERS: this.subcarriers };
  }

  private bandIn({ uniforms }: Frame, subcarrier: number): BandResponse {
    if (!uniforms?.has(this.response)) return { gain: { re: 1, im: 0 }, distortion: 0 };
    const { x, y, z } = this.response.get(uniforms).bands[Math.floor((subcarrier * this.bands) / this.subcarriers)];
    return { gain: { re: 1 + x, im: y }, distortion: z };
  }

  /** Subcarriers as the transmitter would send them without distortion. */
  readonly expected = {
    gpu: (subcarriers: Values): Values => pointwise(subcarriers, [shader, 'withGain'], this.externals),
    twin: (rows: readonly Signal[], frame: Frame): Signal[] =>
      rows.map((row) => row.map((x, k) => multiply(x, this.bandIn(frame, k).gain))),
  };

  /** Divides each subcarrier by its gain, and counts its distortion as noise. */
  readonly equalise = {
    gpu: ({ signal, noise }: OnGpu['symbols']['received']): OnGpu['symbols']['received'] =>
      estimateOf(
        pointwise(signal, [shader, 'equalised'], this.externals),
        wgsl(shader, { ...this.externals, before: noise }).get('noiseAndDistortion'),
      ),
    twin: ({ signal, noise }: TwinEstimate, frame: Frame): TwinEstimate => ({
      signal: signal.map((row) =>
        row.map((y, k) => {
          const { gain } = this.bandIn(frame, k);
          return scale(multiply(y, conjugate(gain)), 1 / power(gain));
        }),
      ),
      noise: (row, k) => {
        const { gain, distortion } = this.bandIn(frame, k);
        return (noise(row, k) + distortion) / power(gain);
      },
    }),
  };
}
