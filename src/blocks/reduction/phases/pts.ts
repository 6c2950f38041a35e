import ptsShader from '../../../../shaders/reduction/pts.wgsl?raw';
import { wgsl } from '../../../gpu/wgsl.ts';
import { refuse } from '../../../options/errors.ts';
import { choice, integer } from '../../../options/fields.ts';
import { nearest } from '../../../options/phrases.ts';
import { range } from '../../../theory/integers.ts';
import { lazy } from '../../../theory/lazy.ts';
import { shuffled } from '../../random.ts';
import { jointOption, sharingOf } from '../joint.ts';
import { defineReduction, patternOption } from '../reduction.ts';
import { repetitionsOf, sideInformationOptions, signallingAcrossBand } from '../side-information.ts';
import { signalledCandidate } from './detection.ts';
import { combiningPlans } from './pts-combine.ts';
import { breadthFor, rotationMethod } from './rotation.ts';

/** A symbol's whole search must end well within a GPU's watchdog timeout. */
const MAX_SAMPLES_TRIED = 2 ** 27;
const MAX_EXHAUSTIVE_BITS = 16;

export const pts = defineReduction({
  type: 'pts',
  help: 'Partial transmit sequences: the lowest peak among rotations of whole subblocks',
  options: {
    subblocks: integer(2, 32).default(4).describe('Subblocks, V. The first is never rotated'),
    partition: choice('adjacent', 'interleaved', 'random')
      .default('adjacent')
      .describe('Which subcarriers make a subblock'),
    phases: integer(2, 4).default(4).describe('2 for ±1, or 4 for ±1 and ±j'),
    search: choice('exhaustive', 'greedy')
      .default('exhaustive')
      .describe('Exhaustive search of the phase factors, or a greedy one, subblock by subblock'),
    patternSeed: patternOption,
    joint: jointOption,
    ...sideInformationOptions,
  },
  build({ subblocks, partition, phases, search, patternSeed, ...given }, context) {
    const { subcarriers, samplesPerSymbol } = context.grid;
    if (phases === 3) refuse('phases', `3 is not a choice. ${nearest([2, 4])}`);
    if (subblocks > subcarriers)
      refuse('subblocks', `${subblocks} is more than the subcarriers. ${nearest([subcarriers])}`);
    const phaseBits = Math.log2(phases);
    const greedy = search === 'greedy';
    const mostBits = greedy
      ? 32 - phaseBits
      : Math.min(MAX_EXHAUSTIVE_BITS, Math.log2(MAX_SAMPLES_TRIED / samplesPerSymbol));
    const bits = phaseBits * (subblocks - 1);
    if (bits > mostBits) {
      const remedy = `Use at most ${1 + Math.floor(mostBits / phaseBits)}${greedy ? '' : ', or the search "greedy"'}.`;
      refuse('subblocks', `${subblocks} make ${phases}^${subblocks - 1} combinations, too many. ${remedy}`);
    }

    const repetitions = repetitionsOf(given);
    const signalling = repetitions ? signallingAcrossBand(subblocks - 1, repetitions, context) : undefined;
    const owners = lazy(() => {
      const order = partition === 'random' ? shuffled(subcarriers, patternSeed, 'pattern') : range(subcarriers);
      const owner = (k: number): number =>
        partition === 'interleaved' ? k % subblocks : Math.floor((k * subblocks) / subcarriers);
      // Pilots join the first subblock, which is never rotated.
      const all = order.map((k, position) => (context.waveform.pilots?.has(position) ? 0 : owner(k)));
      signalling?.positions.forEach((copies, digit) => copies.forEach((position) => (all[position] = digit + 1)));
      return all;
    });
    const breadth = greedy ? phases : breadthFor(2 ** bits, context);
    const method = rotationMethod(
      {
        breadth,
        bits,
        rounds: greedy ? subblocks - 1 : 2 ** bits / breadth,
        propose: (best, round, position) => (greedy ? best + position * phases ** round : round * breadth + position),
        quarterTurns: (candidate, k) =>
          (Math.floor((candidate * phases) / phases ** owners()[k]) % phases) * (4 / phases),
        candidates: greedy ? undefined : 2 ** bits,
        detector: signalling && signalledCandidate(signalling, phaseBits, 2 ** bits, context),
        fasterPlans: (program, data, states) =>
          greedy ? [] : combiningPlans(program, data, states, { subblocks, phaseBits, owners: owners() }, context),
        gpu: (program) =>
          wgsl(ptsShader, {
            subblocks: program.wordTable(owners()),
            PHASE_BITS: phaseBits,
            BREADTH: breadth,
            GREEDY: greedy,
          }),
      },
      sharingOf(given, context),
      context,
    );
    return {
      ...method,
      derived: { repetitions },
      unused: { ...method.unused, patternSeed: partition !== 'random' && 'the partition is not "random"' },
    };
  },
});
