import type { d, TgpuRoot } from 'typegpu';

/** The values of some stages' uniforms for one batch. */
export type UniformValues = ReadonlyMap<Uniforms, unknown>;

/** The values of several stages together. */
export function joinedUniforms(...all: readonly (UniformValues | undefined)[]): UniformValues {
  return new Map(all.flatMap((values) => [...(values ?? [])]));
}

type AnyStruct = d.WgslStruct<Record<string, d.F32>>;

export interface UniformBuffer {
  write(value: unknown): void;
  destroy(): void;
}

/** A struct that belongs to one stage, and that the host writes before each batch. Given as an external, shaders read its members. */
export class Uniforms<Schema extends d.WgslStruct = d.WgslStruct> {
  readonly kind = 'uniforms';

  constructor(readonly schema: Schema) {}

  createBuffer(root: TgpuRoot): UniformBuffer {
    return root.createBuffer(this.schema as unknown as AnyStruct).$usage('uniform');
  }

  set(value: d.Infer<Schema>): UniformValues {
    return new Map([[this, value]]);
  }

  /** The value in float64, for the stage's twin. */
  get(values: UniformValues | undefined): d.Infer<Schema> {
    if (!values?.has(this)) throw new Error('The uniforms of a stage have no value.');
    return values.get(this) as d.Infer<Schema>;
  }
}
