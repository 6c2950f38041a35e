import shader from '../../../../shaders/reduction/clip.wgsl?raw';
import { levelOf, levelOptions } from '../level.ts';
import { defineReduction } from '../reduction.ts';
import { filterPassesOption, lawMethod, onAmplitude } from './law.ts';

const DEFAULT_LEVEL_DB = 5;

export const clip = defineReduction({
  type: 'clip',
  help: 'Repeated clipping and filtering',
  options: {
    ...levelOptions(DEFAULT_LEVEL_DB),
    filterPasses: filterPassesOption(4),
  },
  build({ filterPasses, ...options }, { waveform }) {
    const { level, levelDb } = levelOf(options, DEFAULT_LEVEL_DB);
    const law = onAmplitude({
      shader,
      parameters: [level],
      ignoresPeak: true,
      apply: (x, _, rms) => Math.min(x, level * rms),
    });
    return { ...lawMethod(law, { filterPasses, expander: 'none' }, waveform), derived: { levelDb } };
  },
});
