// What reads what, in a program's graph.

import { functionsOf, type GraphNode, type GraphSignal } from '../graph/nodes.ts';
import { reachOf } from '../linker/reach.ts';
import type { Task } from '../program.ts';
import type { Declaration, Storage } from '../wgsl.ts';

/** A signal that a task or a node reads. */
export interface Edge {
  readonly signal: GraphSignal;
  /** Each element is read many times. */
  readonly reread?: boolean;
}

export function edgesFrom(functions: readonly Declaration[]): Edge[] {
  return functions.flatMap((one) =>
    reachOf(one).reads.map(({ signal, reread }) => ({ signal: signal as GraphSignal, reread })),
  );
}

/** The shader functions that make up a node or a task, less those of its inputs. */
function functionsIn(part: GraphNode | Task): Declaration[] {
  switch (part.kind) {
    case 'buffer':
      return [part.load];
    case 'bits':
      return [part.vector];
    case 'map':
      return [part.element];
    case 'transform':
      return part.after ? [part.after] : [];
    case 'kernel':
      return [part.run];
    case 'drain':
      return functionsOf(part.sink);
    case 'call':
      return [];
  }
}

export function inputsOf(part: GraphNode | Task): Edge[] {
  const own = part.kind === 'transform' ? [part.input] : part.kind === 'drain' ? [part.values] : [];
  return [...own.map((signal) => ({ signal })), ...edgesFrom(functionsIn(part))];
}

/** The tasks, with those of each routine once in place of its calls. */
export function flattened(tasks: readonly Task[]): Task[] {
  const distinct = new Set(tasks.map((task) => (task.kind === 'call' ? task.routine : task)));
  return [...distinct].flatMap((one) => ('kind' in one ? one : flattened(one)));
}

export function writtenBy(tasks: readonly Task[]): Set<Storage> {
  const bindings = flattened(tasks).flatMap((task) => functionsIn(task).flatMap((one) => reachOf(one).bindings));
  return new Set(bindings.filter(({ writable }) => writable).map(({ storage }) => storage));
}

const sources = new WeakMap<GraphNode, ReadonlySet<Storage>>();

/** The buffers that a node is a function of. */
function sourcesOf(node: GraphNode): ReadonlySet<Storage> {
  const found =
    sources.get(node) ??
    new Set([
      ...functionsIn(node).flatMap((one) => reachOf(one).bindings.map(({ storage }) => storage)),
      ...inputsOf(node).flatMap(({ signal }) => [...sourcesOf(signal.node)]),
    ]);
  sources.set(node, found);
  return found;
}

export function dependsOn(node: GraphNode, buffers: ReadonlySet<Storage>): boolean {
  const own = sourcesOf(node);
  return [...buffers].some((buffer) => own.has(buffer));
}
