// Which signals get a buffer. Every other is computed inside each kernel that reads it.

import { d } from 'typegpu';
import pointwiseShader from '../../../shaders/common/pointwise.wgsl?raw';
import { functionsOf, type GraphNode, type GraphSignal, type Sink, type Values } from '../graph/nodes.ts';
import { nothing } from '../graph/reductions.ts';
import { computed, fromWords, ownBitsOf } from '../graph/values.ts';
import { MAX_BINDINGS } from '../linker/pack.ts';
import { reachOf } from '../linker/reach.ts';
import type { Task } from '../program.ts';
import type { Target } from '../target.ts';
import { wgsl, type Declaration, type Storage } from '../wgsl.ts';
import { edgesFrom, flattened, inputsOf, type Edge } from './dependencies.ts';
import { sum } from '../../theory/integers.ts';

/** The most characters of WGSL in a map, with all the maps that are fused into it, for it to be… */
const MOST = {
  /** computed at every one of many reads of an element; */
  reread: 300,
  /** computed once for each of several readers; */
  shared: 1200,
  /** written out for each point of a transform; */
  transformed: 1800,
  /** the same on a software adapter, where links that share a transform's kernel save seconds of compiling. */
  transformedOnCpu: 700,
};
/** A transform has tables of its own: roots of unity, and under some plans masks. */
const TRANSFORM_TABLES = [d.vec2f, d.u32].map((element): Storage => ({ role: 'table', element, length: 1 }));

/** The cost of some functions, with all the maps that are fused into them. */
interface Cost {
  readonly characters: number;
  readonly loops: boolean;
  /** The arrays that they bind, and the nodes that they read from a buffer. */
  readonly bound: ReadonlySet<Storage | GraphNode>;
  readonly fused: ReadonlySet<GraphSignal>;
  /** The buffers that they read which have more than one value a row, those of bits aside. */
  readonly streams: number;
}

/** The linker packs the tables of each type into one binding. */
function bindingCount(bound: Cost['bound']): number {
  return new Set([...bound].map((one) => ('role' in one && one.role === 'table' ? one.element : one))).size;
}

/** A map with a loop over elements that its neighbours read too, such as a filter. */
function isStencil(node: GraphNode): boolean {
  if (node.kind !== 'map') return false;
  const { loops, reads } = reachOf(node.element);
  return loops && reads.some(({ reread, module }) => reread && module === node.element.module);
}

/** The same values, forced through a buffer. */
export function throughBuffer(values: Values): Values {
  return computed(values.axes, wgsl(pointwiseShader, { whole: values }).get('reread'));
}

export class Fusion {
  private readonly readers = new Map<GraphNode, number>();
  private readonly reread = new Set<GraphNode>();
  /** The maps that get a buffer however little they cost. */
  private readonly cuts = new Set<GraphNode>();
  private readonly costs = new Map<GraphNode, Cost>();

  /** Without the tasks of a whole program, each signal is taken to have one reader. */
  constructor(
    private readonly target: Target,
    tasks: readonly Task[] = [],
  ) {
    const visit = (reader: GraphNode | Task): void => {
      for (const { signal, reread } of inputsOf(reader)) {
        const { node } = signal;
        if (reread) this.reread.add(node);
        if (reader.kind !== 'kernel' && isStencil(node)) this.cuts.add(node);
        const earlier = this.readers.get(node) ?? 0;
        this.readers.set(node, earlier + 1);
        if (earlier === 0) visit(node);
      }
    };
    flattened(tasks).forEach(visit);
  }

  isShared(node: GraphNode): boolean {
    return (this.readers.get(node) ?? 0) > 1;
  }

  /** Whether a kernel computes a signal itself. */
  fuses({ signal: { node }, reread }: Edge): boolean {
    if (node.kind !== 'map' || this.cuts.has(node)) return false;
    if (reread || this.reread.has(node)) return this.isWithin(node, MOST.reread);
    // A map of two long signals costs each reader more traffic than its own buffer would.
    return !this.isShared(node) || (this.isWithin(node, MOST.shared) && this.costOfNode(node).streams <= 1);
  }

  /** An invocation of a reduction takes many elements in turn, so a map with a loop is faster in a kernel of its own. */
  reductionInput(values: Values): Values {
    return this.costOfNode(values.node).loops ? throughBuffer(values) : values;
  }

  /** A transform has a copy of its input's code for each point. Values that are made from their own bits need no memory at all. */
  transformInput(values: Values, direction: 'inverse' | 'forward', sink?: Sink): Values {
    const bits = ownBitsOf(values);
    const functions = bits && [fromWords(values, nothing.get('word')), bits.vector];
    const own = functions ? this.costOf(functions) : this.costOfNode(values.node);
    const { bound } = this.costOf(sink ? functionsOf(sink) : []);
    const fits = bindingCount(new Set([...own.bound, ...bound, ...TRANSFORM_TABLES])) <= MAX_BINDINGS;

    const sharesKernel = this.target.software && sink !== undefined && !sink.ignoresPhase;
    const isLight = functions
      ? !this.costOf(functions.slice(0, 1)).loops && (!sharesKernel || direction === 'forward')
      : this.fuses({ signal: values }) &&
        this.isWithin(values.node, sharesKernel ? MOST.transformedOnCpu : MOST.transformed);
    return fits && isLight ? values : throughBuffer(values);
  }

  /** Gives buffers to some of the maps of a kernel, until it binds no more than WebGPU allows. */
  cutToFit(run: Declaration): void {
    const { bound, fused } = this.costOf([run]);
    if (bindingCount(bound) <= MAX_BINDINGS) return;
    // The largest part that can be a kernel of its own makes the fewest kernels.
    const parts = [...fused].map((signal) => ({ signal, bindings: bindingCount(this.costOfNode(signal.node).bound) }));
    const part = parts
      .filter(({ bindings }) => bindings > 1 && bindings < MAX_BINDINGS)
      .sort((a, b) => b.bindings - a.bindings || a.signal.rows * a.signal.length - b.signal.rows * b.signal.length)
      .at(0);
    if (!part) return;
    this.cuts.add(part.signal.node);
    this.costs.clear();
    this.cutToFit(run);
  }

  private isWithin(node: GraphNode, characters: number): boolean {
    const cost = this.costOfNode(node);
    return !cost.loops && cost.characters <= characters;
  }

  private costOfNode(node: GraphNode): Cost {
    const cost = this.costs.get(node) ?? this.costOf(node.kind === 'map' ? [node.element] : []);
    this.costs.set(node, cost);
    return cost;
  }

  private costOf(functions: readonly Declaration[]): Cost {
    const [reaches, edges] = [functions.map(reachOf), edgesFrom(functions)];
    const [fused, read] = [true, false].map((side) =>
      edges.flatMap((edge) => (this.fuses(edge) === side ? edge.signal : [])),
    );
    const inner = fused.map(({ node }) => this.costOfNode(node));
    const bindings = [
      ...reaches,
      ...read.flatMap(({ node }) => (node.kind === 'buffer' ? reachOf(node.load) : [])),
    ].flatMap(({ bindings: own }) => own);
    return {
      characters: sum([...reaches, ...inner].map(({ characters }) => characters)),
      loops: [...reaches, ...inner].some(({ loops }) => loops),
      bound: new Set([
        ...bindings.map(({ storage }) => storage),
        ...read.flatMap(({ node }) => (node.kind === 'buffer' ? [] : node)),
        ...inner.flatMap(({ bound }) => [...bound]),
      ]),
      fused: new Set([...fused, ...inner.flatMap((cost) => [...cost.fused])]),
      streams:
        read.filter(({ element, length }) => element !== 'u32' && length > 1).length +
        sum(inner.map(({ streams }) => streams)),
    };
  }
}
