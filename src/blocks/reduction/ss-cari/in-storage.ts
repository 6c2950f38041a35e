import { d } from 'typegpu';
import shader from '../../../../shaders/reduction/ss-cari-step.wgsl?raw';
import { rowPowers } from '../../../gpu/graph/powers.ts';
import { computed, snapshot } from '../../../gpu/graph/values.ts';
import { reading, wgsl, writing } from '../../../gpu/wgsl.ts';
import { choiceWords, pilotTest, rule, type Search } from './search.ts';

/** The search for any size: each subblock goes through the waveform, and the signals wait in a buffer. */
export function searchInStorage(search: Search): void {
  const { program, waveform, grid, subblocks, choices, data } = search;
  const { samplesPerSymbol, subcarriers } = grid;
  const pairs = data.rows / 2;
  const columns = Math.ceil(Math.sqrt(samplesPerSymbol) / 2);
  const states = program.scratch(d.vec4f, pairs);
  const shared = {
    ...pilotTest(search),
    data,
    WIDTH: subcarriers / subblocks,
    SUBCARRIERS: subcarriers,
  };

  const signals = snapshot(program, waveform.gpu(data, program).output);
  const powers = rowPowers(program, data);
  program.each(
    'ss-cari-start',
    wgsl(shader, { ...shared, powers, states: writing(states) }).get('startSearch'),
    pairs,
    1,
  );

  program.repeat(subblocks, () => {
    const load = wgsl(shader, { ...shared, states: reading(states) }).get('subblockSpectrum');
    const part = snapshot(program, waveform.gpu(computed(data.axes, load), program).output).values;
    const step = wgsl(shader, {
      ...shared,
      ...rule,
      POINTS: samplesPerSymbol,
      COLUMNS: columns,
      CHOICE_WORDS: choiceWords(subblocks),
      part,
      signal: signals.values,
      keep: signals.sink.consume,
      states: writing(states),
      choices: writing(choices),
      partials: writing(program.scratch(d.vec4f, 2 * pairs * columns)),
    });
    program.each('ss-cari-try', step.get('tryCandidates'), pairs, columns);
    program.each('ss-cari-decide', step.get('decide'), pairs, 1);
    program.each('ss-cari-update', step.get('update'), pairs, samplesPerSymbol);
  });
}
