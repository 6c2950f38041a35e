import { d } from 'typegpu';
import eachShader from '../../shaders/common/each.wgsl?raw';
import parameterShader from '../../shaders/common/parameter.wgsl?raw';
import tallyShader from '../../shaders/common/tally.wgsl?raw';
import type { Signal } from '../theory/complex.ts';
import type { Sink, Values } from './graph/nodes.ts';
import type { Target } from './target.ts';
import { tuningOf, type Tuning } from './tuning.ts';
import { reading, wgsl, writing, type Binding, type Declaration, type ElementType, type Storage } from './wgsl.ts';

/** The name of the candidate taken for each choice, such as { 'fft 256→1024': 'workgroup 16×16' }. */
export type Plan = Readonly<Record<string, string>>;

export interface KernelShape {
  readonly workgroupSize: number;
  /** May be a fraction, where a workgroup serves several frames. */
  readonly workgroupsPerFrame: number;
  /** The kernel is launched for whole blocks of this many frames. */
  readonly framesTogether?: number;
  /** Reaches the shader as `launch.rowsPerFrame`. It is no constant, so that links with other frames share the kernel. */
  readonly rowsPerFrame?: number;
  /** An invocation or a few walk a whole frame, so only many frames at once fill the device. */
  readonly walksFrames?: boolean;
}

/** A kernel of a block's own, which calls `fn run(workgroup: u32, local: u32)`. */
export interface KernelTask extends KernelShape {
  readonly kind: 'kernel';
  readonly name: string;
  readonly run: Declaration;
}

/** Every value of a signal goes to a sink. */
export interface DrainTask {
  readonly kind: 'drain';
  readonly name: string;
  readonly values: Values;
  readonly sink: Sink;
}

/** Tasks that are scheduled once, and may be run many times. */
export type Routine = readonly Task[];

export interface CallTask {
  readonly kind: 'call';
  readonly routine: Routine;
  /** Reaches the routine's shaders as `launch.round`. */
  readonly round?: number;
}

/** Something that writes to a buffer or to the tally. Tasks take effect in their order, and the graph's signals are their inputs. */
export type Task = KernelTask | DrainTask | CallTask;

/** A large GPU needs this many invocations in a dispatch to hide the latency of its memory. */
export const FULL_DISPATCH = 32768;

/** The cores of a CPU each take a stretch of a dispatch, and are slow to share a counter, so a small tally has copies. */
const COPIED = { mostCounters: 2 ** 14, copies: 8 };

/** The visits that a workgroup of `each` makes. */
const VISITS = 64;

export interface Candidate {
  readonly name: string;
  /** The candidate is offered on this kind of adapter alone. On the other, a plan may still name it. */
  readonly onlyOn?: 'gpu' | 'cpu';
  /** On a software adapter the candidate comes before those that are not. */
  readonly suitsCpu?: boolean;
  /** The candidate cannot win here: a plan may name it, but a trial would only lose time. */
  readonly impractical?: boolean;
  /** The candidate is slow to compile, and repays that only over this many frames. In a shorter job it comes last, and is impractical. */
  readonly leastFrames?: number;
}

/** One way to do a step, which adds its own kernels once it is chosen. */
export interface KernelPlan extends Candidate {
  add(): void;
}

/** The tasks that turn a batch of frames into a tally. It is a description, which the scheduler turns into kernels. */
export class Program {
  readonly tasks: Task[] = [];
  /** The candidates for each choice met so far, the default first. */
  readonly choices = new Map<string, readonly string[]>();
  /** For each choice, the candidates besides the default that are worth a trial, the likeliest first. */
  readonly alternatives = new Map<string, readonly string[]>();
  readonly plan: Record<string, string> = {};
  readonly tally: Storage;
  /** `fn count(counter: u32, amount: u32)` adds to one of the tally's 64-bit counters. */
  readonly count: Declaration;
  readonly tuning: Tuning;
  private readonly shared = new Map<unknown, unknown>();

  constructor(
    readonly target: Target,
    readonly counters: number,
    private readonly wanted: Plan = {},
    /** The most frames that a dispatch will have. With few, a default plan spreads each over more invocations. */
    readonly framesAtOnce = Infinity,
    /** The frames that the kernels see for each one that is run. Those are always dispatched together. */
    readonly members = 1,
    /** The most frames that the kernels may see in one part of the job. */
    readonly mostFrames = Infinity,
  ) {
    this.tuning = tuningOf(target);
    const copies = target.software && counters <= COPIED.mostCounters ? COPIED.copies : 1;
    this.tally = { role: 'tally', element: d.atomic(d.u32), length: 2 * counters * copies };
    this.count = wgsl(tallyShader, { tally: writing(this.tally), COUNTERS: counters, COPIES: copies }).get('count');
  }

  /** Takes the candidate that the plan names, or else the first. A plan may name one of `others`, which are not on offer. */
  choose<One extends Candidate>(choice: string, offered: readonly One[], others = (): readonly One[] => []): One {
    const { software } = this.target;
    const repays = ({ leastFrames = 0 }: One): boolean => leastFrames <= this.mostFrames;
    const rank = (one: One): number => (repays(one) ? Number(!(software && one.suitsCpu)) : 2);
    const candidates = offered
      .filter(({ onlyOn }) => onlyOn !== (software ? 'gpu' : 'cpu'))
      .sort((a, b) => rank(a) - rank(b));
    const names = candidates.map(({ name }) => name);
    const isWanted = ({ name }: One): boolean => name === this.wanted[choice];
    const chosen =
      candidates.find(isWanted) ??
      (choice in this.wanted ? [...offered, ...others()].find(isWanted) : undefined) ??
      candidates[0];
    this.choices.set(choice, names);
    this.alternatives.set(
      choice,
      candidates.slice(1).flatMap((one) => (one.impractical || !repays(one) ? [] : one.name)),
    );
    this.plan[choice] = chosen.name;
    return chosen;
  }

  /** Makes a thing once for each key, however many stages ask for it. */
  once<Thing>(key: unknown, make: () => Thing): Thing {
    if (!this.shared.has(key)) this.shared.set(key, make());
    return this.shared.get(key) as Thing;
  }

  /** An array for each frame. Its contents last from the first kernel that binds it to the last. Before that they are arbitrary. */
  scratch(element: ElementType, lengthPerFrame: number): Storage {
    return { role: 'scratch', element, length: lengthPerFrame };
  }

  wordTable(words: ArrayLike<number>): Binding {
    return reading({ role: 'table', element: d.u32, length: words.length, contents: Uint32Array.from(words) });
  }

  /** Four words to an element, which a CPU reads far faster than one by one. The last is filled up with zeros. */
  vectorTable(words: readonly number[]): Binding {
    const length = Math.ceil(words.length / 4);
    const contents = new Uint32Array(4 * length);
    contents.set(words);
    return reading({ role: 'table', element: d.vec4u, length, contents });
  }

  complexTable(values: Signal): Binding {
    const contents = new Float32Array(2 * values.length);
    values.forEach(({ re, im }, index) => contents.set([re, im], 2 * index));
    return reading({ role: 'table', element: d.vec2f, length: values.length, contents });
  }

  /** Gives `fn(index: u32) -> f32`. The numbers are data, so that a sweep over them compiles once. */
  parameters(numbers: readonly number[]): Declaration {
    const parameters = this.complexTable([...numbers, 0].map((re) => ({ re, im: 0 })));
    return wgsl(parameterShader, { parameters }).get('parameter');
  }

  /** Gives the tasks that `describe` adds, for the caller to run, and what it returns. */
  routine<Value>(describe: () => Value): [Routine, Value] {
    const before = this.tasks.length;
    const value = describe();
    return [this.tasks.splice(before), value];
  }

  call(routine: Routine, round?: number): void {
    this.tasks.push({ kind: 'call', routine, round });
  }

  /** The tasks that `describe` adds are run `times` times over, with no return to the host. */
  repeat(times: number, describe: () => void): void {
    const [routine] = this.routine(describe);
    for (let done = 0; done < Math.max(1, times); done++) this.call(routine);
  }

  /** Feeds every value to a sink. The name is that of its kernel, if it gets one of its own. */
  drain(values: Values, sink: Sink, name = sink.reduce ? 'reduce' : 'store'): void {
    this.tasks.push({ kind: 'drain', name, values, sink });
  }

  /** Adds a kernel that calls `fn run(workgroup: u32, local: u32)`. There may be more workgroups than asked for. */
  kernel(name: string, run: Declaration, shape: KernelShape): void {
    this.tasks.push({ kind: 'kernel', name, run, ...shape });
  }

  /** Adds a kernel that calls `fn visit(row: u32, column: u32)` once for each column of each row of each frame. */
  each(name: string, visit: Declaration, rowsPerFrame: number, columns: number): void {
    const TURNS = this.tuning.visits;
    const workgroupSize = VISITS / TURNS;
    const run = wgsl(eachShader, { visit, TURNS, COLUMNS: columns, WORKGROUP_SIZE: workgroupSize });
    this.kernel(name, run.get('run'), {
      workgroupSize,
      rowsPerFrame,
      workgroupsPerFrame: (rowsPerFrame * columns) / VISITS,
    });
  }
}
