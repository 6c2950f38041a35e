import tgpu, { d, type TgpuBindGroupLayout, type TgpuLayoutEntry } from 'typegpu';
import prelude from '../../shaders/common/prelude.wgsl?raw';
import { MAX_BINDINGS, packTables, type Bindings } from './pack.ts';
import { unroll } from './unroll.ts';
import type { Constant, External, Module, Storage } from './wgsl.ts';

/** The places at which a batch may be cut into tallies of their own. A multiple of 4. */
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

export interface LinkedShader {
  readonly code: string;
  readonly layout: TgpuBindGroupLayout;
  /** The storage behind each entry of the layout, `batch` aside. */
  readonly storage: ReadonlyMap<string, Storage>;
}

const DECLARATION = /^(?:fn|const|alias|struct|var<\w+>) (\w+)/gm;
const IDENTIFIER = /(?<![\w.@])[A-Za-z_]\w*/g;

function constantExpression(value: number | boolean | Constant): string {
  if (typeof value === 'object') return value.expression;
  return typeof value === 'number' ? `${value}u` : String(value);
}

/** WGSL zeroes a variable each time that a loop declares it, but Dawn, as of webgpu 0.6.2, zeroes an array only once. */
function withExplicitZeros(source: string): string {
  return source.replace(/\bvar (\w+): ([^=;]+);/g, 'var $1 = $2();');
}

/** Gathers modules into one text. Each gets a suffix on its names, so that one source can be used many times. */
class Linker {
  readonly parts: string[] = [];
  readonly bindings: Bindings = new Map();
  private readonly scopes = new Map<Module, Map<string, string>>();

  include(module: Module): Map<string, string> {
    const known = this.scopes.get(module);
    if (known) return known;
    const scope = new Map<string, string>();
    const suffix = `_${this.scopes.size}`;
    this.scopes.set(module, scope);

    const source = unroll(withExplicitZeros(module.source.replace(/ *\/\/.*/g, '')), module.externals);
    for (const [, name] of source.matchAll(DECLARATION)) scope.set(name, name + suffix);
    const text = source.replace(IDENTIFIER, (name) => {
      if (!scope.has(name) && Object.hasOwn(module.externals, name)) {
        scope.set(name, this.resolve(module.externals[name], name + suffix));
      }
      return scope.get(name) ?? name;
    });
    this.parts.push(text.trim().replace(/\n\s*\n/g, '\n'));
    return scope;
  }

  private resolve(external: External, name: string): string {
    if (typeof external !== 'object' || external.kind === 'constant') {
      this.parts.push(`const ${name} = ${constantExpression(external)};`);
      return name;
    }
    if (external.kind === 'declaration') {
      const linked = this.include(external.module).get(external.name);
      if (!linked) throw new Error(`${name} is linked to ${external.name}, which its module does not declare.`);
      return linked;
    }
    const binding = this.bindings.get(external.storage) ?? { name, writable: false, element: external.element };
    this.bindings.set(external.storage, { ...binding, writable: binding.writable || external.writable });
    return `resources.$.${binding.name}`;
  }
}

/** Links a module that holds an entry point, and all that it reaches, into a complete shader and its layout. */
export function link(entry: Module): LinkedShader {
  const linker = new Linker();
  linker.include(entry);
  const whole = [prelude.replace(/ *\/\/.*\n/g, ''), ...linker.parts].join('\n');
  const text = linker.bindings.size > MAX_BINDINGS ? packTables(linker.bindings, whole, 'resources.$.') : whole;

  const entries: Record<string, TgpuLayoutEntry> = { batch: { uniform: Batch, visibility: ['compute'] } };
  const storage = new Map<string, Storage>();
  for (const [array, { name, writable, element = array.element }] of linker.bindings) {
    const access = writable ? 'mutable' : 'readonly';
    entries[name] = { storage: d.arrayOf(element), access, visibility: ['compute'] };
    storage.set(name, array);
  }
  const layout = tgpu.bindGroupLayout(entries).$idx(0);
  const template = text.replace(/(?<![\w.])batch\./g, 'resources.$.batch.');
  const enableExtensions = /\bsubgroup[A-Z]\w*\(/.test(template) ? ['subgroups' as const] : [];
  return { code: tgpu.resolve({ template, externals: { resources: layout }, enableExtensions }), layout, storage };
}
