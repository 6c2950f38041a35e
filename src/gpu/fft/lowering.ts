// From a transform of the graph to the FFT, which knows only frequencies from 0 up. A phase ramp shifts any other band.

import shader from '../../../shaders/fft/band.wgsl?raw';
import { modulo } from '../../theory/integers.ts';
import { angles } from '../angles.ts';
import type { Sink, TransformNode, Values } from '../graph/nodes.ts';
import { bandOf } from '../graph/transforms.ts';
import { pointwise, scaled, scattered } from '../graph/values.ts';
import type { Program } from '../program.ts';
import { Fusion } from '../scheduler/fusion.ts';
import { f32, wgsl, type Externals } from '../wgsl.ts';
import { addPrunedForward, forwardFft, inverseFft } from './transform.ts';

/** What band.wgsl needs to move a band between DC and its position. */
function rampOf(frequencies: readonly number[], points: number): Externals {
  const { lowest, width } = bandOf(frequencies);
  const below = modulo(-lowest, points);
  const turn = (2 ** 32 * below) / points;
  return { ...angles, POINTS: points, WIDTH: width, BELOW: below, WHOLE: Math.floor(turn), FRACTION: f32(turn % 1) };
}

/** Where each input of an inverse transform lies in its band. */
export function positionsOf({ input, frequencies }: TransformNode): number[] {
  const { lowest } = bandOf(frequencies ?? [0]);
  return Array.from({ length: input.length }, (_, k) => (frequencies?.[k] ?? k) - lowest);
}

/** The FFT's input for an inverse transform: its band from the lowest frequency up. The samples then lack only their phase ramp. */
export function bandInput(
  program: Program,
  node: TransformNode,
  sink?: Sink,
  fusion = new Fusion(program.target),
): Values {
  const input = scaled(fusion.transformInput(node.input, 'inverse', sink), node.scale);
  const { frequencies } = node;
  return frequencies ? scattered(program, input, positionsOf(node), { position: bandOf(frequencies).width }) : input;
}

function addInverse(program: Program, node: TransformNode, sink: Sink, fusion: Fusion): void {
  const { points, frequencies, after } = node;
  let own = sink;
  if (after) own = { reduce: sink.reduce, consume: wgsl(shader, { after, next: sink.consume }).get('passOn') };
  if (frequencies && !own.ignoresPhase)
    own = { ...own, consume: wgsl(shader, { ...rampOf(frequencies, points), next: own.consume }).get('centre') };
  inverseFft(program, bandInput(program, node, sink, fusion), points, own);
}

function addForward(program: Program, node: TransformNode, sink: Sink, fusion: Fusion): void {
  const { points, frequencies, scale } = node;
  const input = fusion.transformInput(node.input, 'forward', sink);
  if (!frequencies) return forwardFft(program, input, scale, sink);
  const ramp = rampOf(frequencies, points);
  if (addPrunedForward(program, pointwise(input, [shader, 'uncentred'], ramp), frequencies.length, scale, sink)) return;
  forwardFft(program, input, scale, { consume: wgsl(shader, { ...ramp, next: sink.consume }).get('keepBand') });
}

/** Whether a transform's own kernel can reduce its rows. */
export function canReduce({ direction, frequencies }: TransformNode): boolean {
  return direction === 'inverse' || !frequencies;
}

/** Adds the kernels that compute a transform, and hand each output to the sink. */
export function addTransform(program: Program, node: TransformNode, sink: Sink, fusion: Fusion): void {
  (node.direction === 'inverse' ? addInverse : addForward)(program, node, sink, fusion);
}
