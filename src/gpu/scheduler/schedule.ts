// The scheduler goes through a program's tasks in order, and turns each into kernels. A signal that is not fused is computed
// into a buffer just before its first reader, and that copy serves until a task writes to something that it came from.

import entryShader from '../../../shaders/common/entry.wgsl?raw';
import powersShader from '../../../shaders/common/powers.wgsl?raw';
import { addTransform, canReduce } from '../fft/lowering.ts';
import type { GraphNode, GraphSignal, Sink, TransformNode, Values } from '../graph/nodes.ts';
import { valueBuffer } from '../graph/values.ts';
import { link, type LinkedShader } from '../linker/link.ts';
import type { Read } from '../linker/reach.ts';
import type { DrainTask, KernelShape, KernelTask, Program, Routine, Task } from '../program.ts';
import { wgsl, type Declaration, type Storage } from '../wgsl.ts';
import { addressed } from './addressing.ts';
import { addDrain, loadOf, storeBits, storeMap } from './buffers.ts';
import { dependsOn, writtenBy } from './dependencies.ts';
import { Fusion } from './fusion.ts';

export interface Kernel extends LinkedShader, KernelShape {
  readonly name: string;
  /** Reaches the shader as `launch.round`, for a kernel that is dispatched many times and must tell them apart. */
  readonly round?: number;
}

/** A program's kernels in the order of their dispatches, and the plan that they follow. */
export interface Schedule extends Pick<
  Program,
  'target' | 'counters' | 'tally' | 'members' | 'framesAtOnce' | 'plan' | 'choices' | 'alternatives'
> {
  readonly kernels: readonly Kernel[];
  /** Some kernel has an invocation or a few walk a whole frame. */
  readonly walksFrames: boolean;
}

/** The kernels of the whole program, or of a routine within it. */
interface Scope {
  readonly kernels: Kernel[];
  /** The buffers that are written between one call of the routine and the next. */
  readonly changing: Set<Storage>;
}

class Scheduler {
  /** From the whole program to the routine that is being scheduled. */
  readonly scopes: Scope[] = [{ kernels: [], changing: new Set() }];
  private readonly fusion: Fusion;
  /** The function that reads each signal whose buffer is up to date. */
  private readonly copies = new Map<GraphNode, Declaration>();

  constructor(private readonly program: Program) {
    this.fusion = new Fusion(program.target, program.tasks);
  }

  private get kernels(): Kernel[] {
    return this.scopes[this.scopes.length - 1].kernels;
  }

  add(tasks: readonly Task[]): void {
    const routines = new Map<Routine, { kernels: readonly Kernel[]; written: ReadonlySet<Storage> }>();
    tasks.forEach((task, position) => {
      if (task.kind === 'kernel') return this.addKernel(task);
      if (task.kind === 'drain') return this.addDrain(task);

      const { routine, round } = task;
      const known = routines.get(routine) ?? this.scheduled(routine, tasks.slice(position));
      routines.set(routine, known);
      this.kernels.push(...known.kernels.map((kernel) => (round === undefined ? kernel : { ...kernel, round })));
      this.noteWritten(known.written);
    });
  }

  /** A routine's kernels, which serve all its calls among some tasks. */
  private scheduled(routine: Routine, tasks: readonly Task[]): { kernels: Kernel[]; written: Set<Storage> } {
    const last = tasks.findLastIndex((task) => task.kind === 'call' && task.routine === routine);
    const scope: Scope = { kernels: [], changing: writtenBy(tasks.slice(0, last + 1)) };
    this.noteWritten(scope.changing);
    this.scopes.push(scope);
    this.add(routine);
    this.scopes.pop();
    return { kernels: scope.kernels, written: writtenBy(routine) };
  }

  private noteWritten(buffers: ReadonlySet<Storage>): void {
    for (const node of this.copies.keys()) if (dependsOn(node, buffers)) this.copies.delete(node);
    for (const { changing } of this.scopes.slice(1)) for (const buffer of buffers) changing.add(buffer);
  }

  /** Schedules the tasks that `describe` adds in place of another. */
  private lower<Value>(describe: () => Value): Value {
    const [tasks, value] = this.program.routine(describe);
    this.add(tasks);
    return value;
  }

  private addKernel(task: KernelTask): void {
    const { run, workgroupSize } = task;
    this.fusion.cutToFit(run);
    const linked = link(wgsl(entryShader, { run, WORKGROUP_SIZE: workgroupSize }), {
      functionOf: (read) => this.functionOf(read),
      // A software adapter takes 15 ms to compile each access to a buffer.
      keepsRolled: this.program.target.software,
    });
    this.kernels.push({ ...task, ...linked });
    this.noteWritten(writtenBy([task]));
  }

  /** A sink goes into the last pass of a transform. If that has other readers too, a reduction stores it on the way. */
  private addDrain({ name, values, sink }: DrainTask): void {
    const { program, fusion } = this;
    const { node } = values;
    if (node.kind === 'transform' && !this.copies.has(node) && (!sink.reduce || canReduce(node))) {
      if (!fusion.isShared(node)) return this.lower(() => addTransform(program, node, sink, fusion));
      // A copy that all calls of a routine share must be made before them, and so apart from this sink.
      const isOwn = this.scopeOf(node) === this.scopes.length - 1;
      if (isOwn && sink.reduce && !sink.reduce.ceilingOf)
        return void this.copies.set(node, this.storeTransform(values, node, sink));
    }
    this.lower(() => addDrain(program, name, sink.reduce ? fusion.reductionInput(values) : values, sink));
  }

  private storeTransform({ axes }: Values, node: TransformNode, also?: Sink): Declaration {
    const { sink, values } = valueBuffer(this.program, axes);
    const both = also && wgsl(powersShader, { keep: sink.consume, next: also.consume }).get('keepAndConsume');
    this.lower(() =>
      addTransform(this.program, node, both ? { consume: both, reduce: also.reduce } : sink, this.fusion),
    );
    return loadOf(values);
  }

  private functionOf(read: Read): Declaration {
    const signal = read.signal as GraphSignal;
    const { node } = signal;
    if (node.kind === 'buffer') return addressed(read, node.load);
    const isFused = node.kind === 'map' && this.fusion.fuses({ signal, reread: read.reread });
    return addressed(read, isFused ? node : (this.copies.get(node) ?? this.copy(signal)));
  }

  /** The innermost scope in which a node changes from call to call, or else that of the whole program. */
  private scopeOf(node: GraphNode): number {
    return Math.max(
      0,
      this.scopes.findLastIndex(({ changing }) => dependsOn(node, changing)),
    );
  }

  /** Computes a signal into a buffer. Where the calls of a routine would all find the same, that is done once, before them. */
  private copy(signal: GraphSignal): Declaration {
    const inner = this.scopes.splice(this.scopeOf(signal.node) + 1);
    const load = this.stored(signal);
    this.scopes.push(...inner);
    this.copies.set(signal.node, load);
    return load;
  }

  private stored(signal: GraphSignal): Declaration {
    if (signal.element === 'u32') return this.lower(() => storeBits(this.program, signal));
    const { node } = signal;
    if (node.kind === 'map') return this.lower(() => storeMap(this.program, signal, node));
    return node.kind === 'buffer' ? node.load : this.storeTransform(signal as Values, node);
  }
}

export function scheduleOf(program: Program): Schedule {
  const scheduler = new Scheduler(program);
  scheduler.add([...program.tasks]);
  const [{ kernels }] = scheduler.scopes;
  const { target, counters, tally, members, framesAtOnce, plan, choices, alternatives } = program;
  const walksFrames = kernels.some((kernel) => kernel.walksFrames);
  return { target, counters, tally, members, framesAtOnce, plan, choices, alternatives, kernels, walksFrames };
}

/** The positions of kernels that stand for them all. A frame with members dispatches a few shaders thousands of times, so there each counts once. */
export function representatives({ kernels, members }: Schedule): number[] {
  if (members === 1) return [...kernels.keys()];
  const first = new Map<string, number>();
  kernels.forEach(({ code }, position) => first.set(code, first.get(code) ?? position));
  return [...first.values()];
}
