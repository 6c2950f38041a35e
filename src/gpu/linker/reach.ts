import type { Binding, Declaration, Module, Operand } from '../wgsl.ts';
import { externsOf } from './signatures.ts';
import { declarationsOf, spelled } from './syntax.ts';

/** A signal that a shader is given under some name. */
export interface Read {
  readonly signal: Operand;
  readonly module: Module;
  readonly name: string;
  /** The shader declares that it reads each element many times. */
  readonly reread: boolean;
}

/** A summary of a function and all that it calls. The walk stops at the signals that they read. */
export interface Reach {
  readonly bindings: readonly Binding[];
  readonly reads: readonly Read[];
  /** The length of their text, a rough measure of their work. */
  readonly characters: number;
  /** Some loop in them is not written out. */
  readonly loops: boolean;
}

export function readOf(signal: Operand, module: Module, name: string): Read {
  return { signal, module, name, reread: externsOf(module.source).get(name)?.reread ?? false };
}

const known = new WeakMap<Declaration, Reach>();

export function reachOf(root: Declaration): Reach {
  const found = known.get(root);
  if (found) return found;

  const reach = { bindings: [] as Binding[], reads: [] as Read[], characters: 0, loops: false };
  const seen = new Map<Module, Set<string>>();
  const keepsRolled = (): boolean => ((reach.loops = true), false);
  const visit = (module: Module, name: string): string => {
    const names = seen.get(module) ?? new Set();
    if (names.has(name)) return name;
    seen.set(module, names.add(name));

    const { source, externals } = module;
    const [declared, external] = [declarationsOf(source).get(name), externals[name]];
    if (declared) {
      const { length } = spelled(declared.pieces, { externals, keepsRolled, rename: (used) => visit(module, used) });
      reach.characters += length;
    } else if (typeof external === 'object') {
      if (external.kind === 'declaration') visit(external.module, external.name);
      if (external.kind === 'binding') reach.bindings.push(external);
      if (external.kind === 'signal') reach.reads.push(readOf(external, module, name));
    }
    return name;
  };
  visit(root.module, root.name);
  known.set(root, reach);
  return reach;
}
