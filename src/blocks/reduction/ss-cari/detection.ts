import { d } from 'typegpu';
import shader from '../../../../shaders/reduction/side-information.wgsl?raw';
import type { Reals, Values } from '../../../gpu/graph/nodes.ts';
import { computed } from '../../../gpu/graph/values.ts';
import type { Program } from '../../../gpu/program.ts';
import { reading, wgsl, writing, type Storage } from '../../../gpu/wgsl.ts';
import { range } from '../../../theory/integers.ts';
import type { Estimate, TwinEstimate } from '../../stage.ts';
import type { ReductionContext, Signalling } from '../reduction.ts';
import { combinedDigits, nearestAxis, signallingExternals, signallingOn, spreadOver } from '../side-information.ts';
import { choiceWords } from './search.ts';

// Each subblock has signalling subcarriers with (1, j) on the two antennas. Its four choices make these (1, j), (−1, −j),
// (j, 1) and (−j, −1), which lie as far apart as the points of QPSK.

export function signallingInSubblocks(subblocks: number, repetitions: number, context: ReductionContext): Signalling {
  const width = context.grid.subcarriers / subblocks;
  const positionsOf = (subblock: number): number[] => range(width).map((k) => subblock * width + k);
  return signallingOn(range(subblocks).map((subblock) => spreadOver(positionsOf(subblock), repetitions, context)));
}

export function readChoices(signalling: Signalling, received: TwinEstimate, pair: number): number[] {
  const [first, second] = [0, 1].map((antenna) => combinedDigits(signalling, received, 2 * pair + antenna));
  return first.map((own, subblock) => {
    const [straight, swapped] = [own.re + second[subblock].im, own.im + second[subblock].re];
    return [0, 2, 1, 3][nearestAxis({ re: straight, im: swapped })];
  });
}

/** The choices as they are read, laid out like those that were sent, and for each pair a 1 where the two differ. */
export function readChoicesOnGpu(
  signalling: Signalling,
  received: Estimate<Values, Reals>,
  sent: Storage,
  program: Program,
): { detected: Storage; misread: Values } {
  const [pairs, WORDS] = [received.signal.rows / 2, choiceWords(signalling.positions.length)];
  const detected = program.scratch(d.u32, pairs * WORDS);
  const externals = { ...signallingExternals(signalling, received, program), detected: writing(detected), WORDS };
  program.each('side-information', wgsl(shader, externals).get('readSwaps'), pairs, WORDS);
  const misread = wgsl(shader, { detected: reading(detected), choices: reading(sent), WORDS }).get('misreadChoices');
  return { detected, misread: computed({ pair: pairs, misread: 1 }, misread) };
}
