import { d } from 'typegpu';
import trialsShader from '../../../../shaders/reduction/ss-cari-trials.wgsl?raw';
import { bitsFromWords, vectorCount } from '../../../gpu/graph/bits.ts';
import type { Values } from '../../../gpu/graph/nodes.ts';
import { rowPowers } from '../../../gpu/graph/powers.ts';
import { computed, constellationOf, ownBitsOf } from '../../../gpu/graph/values.ts';
import { reading, wgsl, writing, type Declaration, type Externals } from '../../../gpu/wgsl.ts';
import { range } from '../../../theory/integers.ts';
import { rotatedByOwnBits } from '../phases/patterns.ts';
import { choiceWords, pilotTest, rule, subblockEnergiesOf, type Search } from './search.ts';

const TRIALS = 3;

/** The subcarriers of each trial. The mapper's own points are made from bits on the chip, and any others are read. */
function trialsOf(search: Search, externals: Externals): Values {
  const { program, data } = search;
  const [{ length }, ownBits, constellation] = [data, ownBitsOf(data), constellationOf(data)];
  const rows = (data.rows / 2) * TRIALS;
  if (!ownBits || !constellation) {
    const module = wgsl(trialsShader, { ...externals, ...pilotTest(search), data });
    return computed({ trial: rows, subcarrier: length }, module.get('load'));
  }

  const dataVectors = vectorCount(ownBits.length);
  const sizes = { DATA_WORDS: 4 * dataVectors, LABEL_BITS: Math.log2(constellation.length) };
  const word = wgsl(trialsShader, { ...externals, ...sizes, dataWord: ownBits }).get('word');
  const bits = bitsFromWords(program, 'ss-cari-trials', word, rows, 128 * (dataVectors + vectorCount(2 * length)));
  return rotatedByOwnBits(data, bits);
}

/** The search for any size, with no signal in memory where a transform is one kernel. Gives the powers of the result. */
export function searchByTransforms(search: Search): Declaration {
  const { program, waveform, grid, subblocks, choices } = search;
  const pairs = search.data.rows / 2;
  const [states, searches] = range(2).map(() => program.scratch(d.vec4f, pairs));
  const shared = {
    ...rule,
    SUBBLOCKS: subblocks,
    WIDTH: grid.subcarriers / subblocks,
    CHOICE_WORDS: choiceWords(subblocks),
    subblockEnergies: reading(subblockEnergiesOf(search)),
  };
  const [read, written] = [reading, writing].map((bind) => ({
    ...shared,
    states: bind(states),
    searches: bind(searches),
    choices: bind(choices),
  }));

  program.each('ss-cari-start', wgsl(trialsShader, written).get('start'), pairs, 1);
  program.repeat(2 * (subblocks + 1), () => {
    const signals = waveform.gpu(trialsOf(search, read), program).output;
    const powers = rowPowers(program, signals, wgsl(trialsShader, read).get('ceilingOf'));
    program.each('ss-cari-decide', wgsl(trialsShader, { ...written, powers }).get('decide'), pairs, 1);
  });
  return wgsl(trialsShader, read).get('finalPowers');
}
