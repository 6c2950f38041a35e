import { d } from 'typegpu';
import applyShader from '../../../../shaders/reduction/ss-cari-apply.wgsl?raw';
import type { Values } from '../../../gpu/graph/nodes.ts';
import { rememberPowers } from '../../../gpu/graph/powers.ts';
import { computed } from '../../../gpu/graph/values.ts';
import { reading, wgsl, type Declaration, type Storage } from '../../../gpu/wgsl.ts';
import { refuse } from '../../../options/errors.ts';
import { integer } from '../../../options/fields.ts';
import { nearest } from '../../../options/phrases.ts';
import { meanPower, peakPower, scale, type Signal } from '../../../theory/complex.ts';
import { neighbours, range } from '../../../theory/integers.ts';
import type { Stage } from '../../stage.ts';
import type { Pilots } from '../../waveform/layout.ts';
import { defineReduction, type ReductionContext, type Signalling } from '../reduction.ts';
import { repetitionsOf, sideInformationOptions } from '../side-information.ts';
import { searchByTransforms } from './by-transforms.ts';
import { readChoices, readChoicesOnGpu, signallingInSubblocks } from './detection.ts';
import { partsPlans } from './from-parts.ts';
import { searchInStorage } from './in-storage.ts';
import { onChipPlans } from './on-chip.ts';
import { choiceWords, pilotTest } from './search.ts';

/** Choice 1 negates a subblock on both antennas, 2 swaps it between them, and 3 does both. Each is its own inverse. Pilots stay. */
function applyChoices(pair: readonly Signal[], choices: readonly number[], pilots?: Pilots): Signal[] {
  const width = pair[0].length / choices.length;
  return pair.map((row, antenna) =>
    row.map((_, k) => {
      const choice = pilots?.has(k) ? 0 : choices[Math.floor(k / width)];
      return scale(pair[antenna ^ (choice >> 1)][k], choice & 1 ? -1 : 1);
    }),
  );
}

/** For each subblock in turn, the choice with the lowest PAPR on its worse antenna; of equal ones, the earliest. */
function searchChoices(
  pair: readonly Signal[],
  subblocks: number,
  pilots: Pilots | undefined,
  modulate: (rows: Signal[]) => readonly Signal[],
): number[] {
  const choices = new Array<number>(subblocks).fill(0);
  for (const subblock of range(subblocks)) {
    const paprs = range(4).map((choice) => {
      const signals = modulate(applyChoices(pair, choices.with(subblock, choice), pilots));
      return Math.max(...signals.map((signal) => peakPower(signal) / meanPower(signal)));
    });
    choices[subblock] = paprs.indexOf(Math.min(...paprs));
  }
  return choices;
}

function stage(subblocks: number, context: ReductionContext, signalling?: Signalling): Stage<'symbols', 'symbols'> {
  const { waveform, grid } = context;
  return {
    gpu(data, program) {
      const choices = program.scratch(d.u32, (data.rows / 2) * choiceWords(subblocks));
      const search = { ...context, program, data, subblocks, choices };
      let signalPowers: Declaration | undefined;
      const transforms = { name: 'transforms', suitsCpu: true, add: () => (signalPowers = searchByTransforms(search)) };
      const others = [...partsPlans(search), { name: 'storage', add: () => searchInStorage(search) }];
      const plans = [...onChipPlans(search), ...others, transforms];
      program.choose(`ss-cari ${subblocks} of ${grid.samplesPerSymbol}`, plans).add();
      const externals = {
        ...pilotTest(search),
        CHOICE_WORDS: choiceWords(subblocks),
        WIDTH: grid.subcarriers / subblocks,
      };
      const apply = (input: Values, chosen: Storage): Values =>
        computed(input.axes, wgsl(applyShader, { ...externals, input, choices: reading(chosen) }).get('swapped'));
      const output = apply(data, choices);
      if (signalPowers) rememberPowers(program, waveform.gpu(output, program).output, signalPowers);
      let read: ReturnType<typeof readChoicesOnGpu> | undefined;
      // Both antennas of a pair have the same noise, so a swap leaves it as it is.
      return {
        output,
        receive({ signal, noise }) {
          read = signalling && readChoicesOnGpu(signalling, { signal, noise }, choices, program);
          return { signal: apply(signal, read?.detected ?? choices), noise };
        },
        misread: signalling && (() => read?.misread),
      };
    },
    twin(rows, frame) {
      const pairsOf = (all: readonly Signal[]): Signal[][] =>
        range(all.length / 2).map((i) => all.slice(2 * i, 2 * i + 2));
      const choices = pairsOf(rows).map((pair) =>
        searchChoices(pair, subblocks, waveform.pilots, (data) => waveform.twin(data, frame).output),
      );
      const apply = (all: readonly Signal[], chosen: readonly number[][]): Signal[] =>
        pairsOf(all).flatMap((pair, i) => applyChoices(pair, chosen[i], waveform.pilots));
      let detected = choices;
      return {
        output: apply(rows, choices),
        receive(received) {
          if (signalling) detected = choices.map((_, pair) => readChoices(signalling, received, pair));
          return { signal: apply(received.signal, detected), noise: received.noise };
        },
        misread: signalling && (() => choices.map((own, pair) => Number(own.join() !== detected[pair].join()))),
      };
    },
  };
}

export const ssCari = defineReduction({
  type: 'ss-cari',
  help: 'Successive suboptimal cross-antenna rotation and inversion, for two antennas',
  options: {
    subblocks: integer(1, 4096)
      .default(4)
      .describe('Adjacent subblocks, M, which must divide N. Each costs 2 bits of side information'),
    ...sideInformationOptions,
  },
  build({ subblocks, ...given }, context) {
    const { subcarriers } = context.grid;
    if (context.antennas.transmitters !== 2) {
      refuse(
        '',
        `"ss-cari" swaps subblocks between two antennas, and this link has ${context.antennas.transmitters}. Set mimo to "alamouti".`,
      );
    }
    if (subcarriers % subblocks !== 0) {
      const counts = neighbours(subblocks, 1, subcarriers, (count) => subcarriers % count === 0);
      refuse('subblocks', `${subblocks} does not divide the ${subcarriers} subcarriers. ${nearest(counts)}`);
    }
    const repetitions = repetitionsOf(given);
    const signalling = repetitions ? signallingInSubblocks(subblocks, repetitions, context) : undefined;
    return {
      domain: 'symbols',
      lossless: true,
      transforms: 2 * subblocks,
      sideInformationBits: 2 * subblocks,
      detected: signalling !== undefined,
      signalling,
      derived: { repetitions },
      stage: stage(subblocks, context, signalling),
    };
  },
});
