import { outputBit } from '../../../theory/codes/trellis.ts';
import { range } from '../../../theory/integers.ts';
import type { BitRow } from '../../frame.ts';
import { CONSTITUENT, MEMORY, type Turbo } from './turbo.ts';

/** The steps before and after a window over which its first metrics are trained. */
export const TRAINING_STEPS = 16;

export const MOST_IN_F16 = 60000;

const { states } = CONSTITUENT;

type Metrics = readonly number[];

const IN_STATE_ZERO: Metrics = range(states).map((state) => (state === 0 ? 0 : Infinity));

const UNKNOWN: Metrics = range(states).fill(0);

/** The LLR of each step's systematic bit, and the forward and the backward metrics before each step and after the last. */
interface Decoded {
  readonly llrs: readonly number[];
  readonly alphas: readonly Metrics[];
  readonly betas: readonly Metrics[];
}

/** The systematic and the parity LLR of each step. */
type Steps = readonly (readonly number[])[];

/** Bahl, Cocke, Jelinek and Raviv's algorithm, on costs −ln P, between the metrics at the two ends of some steps. */
function bcjr(steps: Steps, exact: boolean, first = IN_STATE_ZERO, last = IN_STATE_ZERO): Decoded {
  const maxStar = (a: number, b: number): number =>
    Math.min(a, b) - (exact && Math.max(a, b) < Infinity ? Math.log1p(Math.exp(-Math.abs(a - b))) : 0);
  const registers = range(2 * states).map((register) =>
    [0, 1].map((output) => outputBit(CONSTITUENT, register, output)),
  );
  const gamma = (step: number, register: number): number =>
    registers[register][0] * steps[step][0] + registers[register][1] * steps[step][1];

  const alphas = [first];
  for (const step of steps.keys()) {
    const into = (register: number): number => alphas[step][register % states] + gamma(step, register);
    alphas.push(range(states).map((state) => maxStar(into(2 * state), into(2 * state + 1))));
  }
  const [llrs, betas] = [new Array<number>(steps.length), alphas.map(() => last)];
  for (let step = steps.length - 1; step >= 0; step--) {
    const onward = registers.map((_, register) => gamma(step, register) + betas[step + 1][register >> 1]);
    const costs = [Infinity, Infinity];
    registers.forEach(
      ([bit], register) => (costs[bit] = maxStar(costs[bit], alphas[step][register % states] + onward[register])),
    );
    llrs[step] = costs[1] - costs[0];
    betas[step] = range(states).map((state) => maxStar(onward[state], onward[state + states]));
  }
  return { llrs, alphas, betas };
}

/** BCJR in windows, each of which trains its first metrics from those that its neighbours had in the iteration `before`. */
function inWindows(steps: Steps, width: number, exact: boolean, before: readonly Decoded[]): Decoded[] {
  const data = steps.slice(0, -MEMORY);
  const windows = range(Math.ceil(data.length / width)).map((i) => data.slice(i * width, (i + 1) * width));
  const forward = (i: number): Metrics | undefined =>
    bcjr(windows[i].slice(-TRAINING_STEPS), exact, before.at(i)?.alphas[width - TRAINING_STEPS] ?? UNKNOWN).alphas.at(
      -1,
    );
  const backward = (i: number): Metrics => {
    const head = windows[i].slice(0, TRAINING_STEPS);
    return bcjr(head, exact, UNKNOWN, before.at(i)?.betas[head.length] ?? UNKNOWN).betas[0];
  };
  const [beforeTail] = bcjr(steps.slice(-MEMORY), exact).betas;
  return windows.map((own, i) =>
    bcjr(own, exact, i > 0 ? forward(i - 1) : IN_STATE_ZERO, i + 1 < windows.length ? backward(i + 1) : beforeTail),
  );
}

/** The nearest number of 11 significant bits, half away from zero. */
function roundedToF16(llr: number): number {
  const magnitude = Math.min(Math.abs(llr), MOST_IN_F16);
  const unit = 2 ** (Math.max(-14, Math.floor(Math.log2(magnitude))) - 10);
  return Math.sign(llr) * unit * Math.round(magnitude / unit);
}

/** The decisions after each iteration, which are the lower decoder's. */
export function turboDecode(llrs: Float64Array, turbo: Turbo): BitRow[] {
  const { permutation, sent, iterations, exact, scaling, lastScaling = scaling, windowSteps } = turbo;
  const { length } = permutation;
  const stored = turbo.inF16 ? roundedToF16 : (llr: number): number => llr;
  const decoded: Decoded[][] = [[], []];
  const extrinsics = [0, 1].map(() => new Array<number>(length).fill(0));
  const decisions = range(iterations).map(() => new Uint8Array(length));
  for (const half of range(2 * iterations)) {
    const decoder = half % 2;
    const order = decoder === 0 ? range(length) : permutation;
    const tail = range(MEMORY).map((i) =>
      [0, 1].map((output) => llrs[sent * length + 2 * (MEMORY * decoder + i) + output]),
    );
    const priors = order.map((bit) => stored(llrs[sent * bit]) + stored(extrinsics[1 - decoder][bit]));
    const parity = range(length).map((i) =>
      sent === 3 ? llrs[3 * i + 1 + decoder] : i % 2 === decoder ? llrs[2 * i + 1] : 0,
    );
    const steps = [...priors.map((prior, i) => [prior, parity[i]]), ...tail];
    decoded[decoder] = windowSteps ? inWindows(steps, windowSteps, exact, decoded[decoder]) : [bcjr(steps, exact)];
    const posterior = decoded[decoder].flatMap((own) => own.llrs);
    order.forEach((bit, i) => {
      extrinsics[decoder][bit] = (half === 2 * iterations - 3 ? lastScaling : scaling) * (posterior[i] - priors[i]);
      decisions[half >> 1][bit] = Number(posterior[i] < 0);
    });
  }
  return decisions;
}
