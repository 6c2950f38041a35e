import tgpu, { d, type TgpuBindGroupLayout, type TgpuLayoutEntry } from 'typegpu';
import preludeShader from '../../../shaders/common/prelude.wgsl?raw';
import type { Uniforms } from '../uniforms.ts';
import { wgsl, type Constant, type Declaration, type Module, type Storage } from '../wgsl.ts';
import { MAX_BINDINGS, packTables, type Bindings } from './pack.ts';
import { readOf, type Read } from './reach.ts';
import { checkExternal } from './signatures.ts';
import { declarationsOf, spelled } from './syntax.ts';

/** The positions at which a batch may be cut into tallies of their own. A multiple of 4. */
export const MAX_CUTS = 32;

/** What changes between dispatches of one compiled kernel. Shaders know it as `batch`. */
export const Batch = d
  .struct({
    seed: d.vec2u,
    firstFrame: d.vec2u,
    frames: d.u32,
    /** The value that a measure steps through, such as the noise variance. */
    parameter: d.f32,
    /** The frames of this dispatch at which the next tally begins, in rising order. Those not in use are all 1s. */
    cuts: d.arrayOf(d.vec4u, MAX_CUTS / 4),
  })
  .$name('Batch');

/** What differs between the uses of one compiled kernel. Shaders know it as `launch`. */
export const Launch = d.struct({ rowsPerFrame: d.u32, round: d.u32 }).$name('Launch');

export interface LinkedShader {
  readonly code: string;
  readonly layout: TgpuBindGroupLayout;
  /** The storage behind each entry of the layout, `batch` and `launch` aside. */
  readonly storage: ReadonlyMap<string, Storage>;
  readonly uniforms: ReadonlyMap<Uniforms, string>;
}

/** What the scheduler decides of a kernel. */
export interface Linking {
  /** The function through which the kernel reads a signal. */
  readonly functionOf: (read: Read) => Declaration;
  /** The counts of loops are hidden, so that the compiler writes none out. */
  readonly keepsRolled: boolean;
}

const PRELUDE = wgsl(preludeShader);
/** How TypeGPU names the entries of a kernel's layout. */
const RESOURCES = 'resources.$.';

/** All lanes get one answer from a vote, and so branch alike, which the uniformity analysis cannot see. */
const SUBGROUP_DIRECTIVES = 'enable subgroups;\ndiagnostic(off, subgroup_uniformity);\n';

function constantExpression(value: number | boolean | Constant): string {
  if (typeof value === 'object') return value.expression;
  return typeof value === 'number' ? `${value}u` : String(value);
}

/** Gathers the declarations that an entry point reaches. Each module's names get a suffix, so that one source can be used many times. */
class Linker {
  readonly parts: string[] = [];
  readonly bindings: Bindings = new Map();
  readonly uniforms = new Map<Uniforms, string>();
  private readonly scopes = new Map<Module, { suffix: string; names: Map<string, string> }>();

  constructor(private readonly linking: Linking) {}

  /** What a name in a module becomes in the whole text. Nothing for one of WGSL's own. */
  include(module: Module, name: string): string | undefined {
    const scope = this.scopes.get(module) ?? { suffix: `_${this.scopes.size}`, names: new Map<string, string>() };
    this.scopes.set(module, scope);
    const { suffix, names } = scope;
    if (names.has(name)) return names.get(name);

    const { source, externals } = module;
    const [declared, isGiven] = [declarationsOf(source).get(name), Object.hasOwn(externals, name)];
    if (declared) {
      if (isGiven) throw new Error(`A shader is given ${name}, which it also declares.`);
      names.set(name, name + suffix);
      const rename = (used: string): string => this.include(module, used) ?? used;
      this.parts.push(spelled(declared.pieces, { externals, rename, keepsRolled: () => this.linking.keepsRolled }));
      return name + suffix;
    }
    checkExternal(module, name);
    if (isGiven) return names.set(name, this.resolve(module, name, name + suffix)).get(name);
    if (name === 'batch' || name === 'launch') return RESOURCES + name;
    return declarationsOf(preludeShader).has(name) ? this.include(PRELUDE, name) : undefined;
  }

  /** Links a module's external `given`, under a new name if it needs one. */
  private resolve(module: Module, given: string, name: string): string {
    const own = module.externals[given];
    const external =
      typeof own === 'object' && own.kind === 'signal' ? this.linking.functionOf(readOf(own, module, given)) : own;
    if (typeof external !== 'object' || external.kind === 'constant') {
      this.parts.push(`const ${name} = ${constantExpression(external)};`);
      return name;
    }
    if (external.kind === 'declaration') {
      const linked = this.include(external.module, external.name);
      if (!linked) throw new Error(`${name} is linked to ${external.name}, which its module does not declare.`);
      return linked;
    }
    if (external.kind === 'uniforms') {
      this.uniforms.set(external, this.uniforms.get(external) ?? name);
      return RESOURCES + String(this.uniforms.get(external));
    }
    const binding = this.bindings.get(external.storage) ?? { name, writable: false, element: external.element };
    this.bindings.set(external.storage, { ...binding, writable: binding.writable || external.writable });
    return RESOURCES + binding.name;
  }
}

/** Links a module's entry point `main`, and all that it reaches, into a complete shader and its layout. */
export function link(entry: Module, linking: Linking): LinkedShader {
  const linker = new Linker(linking);
  linker.include(entry, 'main');
  const whole = linker.parts.join('\n');
  const template = linker.bindings.size > MAX_BINDINGS ? packTables(linker.bindings, whole, RESOURCES) : whole;

  const entries: Record<string, TgpuLayoutEntry> = {
    batch: { uniform: Batch, visibility: ['compute'] },
    launch: { uniform: Launch, visibility: ['compute'] },
  };
  const { uniforms } = linker;
  for (const [{ schema }, name] of uniforms) entries[name] = { uniform: schema, visibility: ['compute'] };
  const storage = new Map<string, Storage>();
  for (const [array, { name, writable, element = array.element }] of linker.bindings) {
    const access = writable ? 'mutable' : 'readonly';
    entries[name] = { storage: d.arrayOf(element), access, visibility: ['compute'] };
    storage.set(name, array);
  }
  const layout = tgpu.bindGroupLayout(entries).$idx(0);
  const code = tgpu.resolve({ template, externals: { resources: layout } });
  return { code: /\bsubgroup[A-Z]\w*\(/.test(code) ? SUBGROUP_DIRECTIVES + code : code, layout, storage, uniforms };
}
