import shader from '../../../../shaders/reduction/clip.wgsl?raw';
import { real } from '../../../options/fields.ts';
import { defineReduction } from '../reduction.ts';
import { filterPassesOption, lawMethod, onAmplitude } from './law.ts';

export const clip = defineReduction({
  type: 'clip',
  help: 'Repeated clipping and filtering',
  options: {
    levelDb: real(-10, 30).default(5).describe("The level to bring peaks down to, over the symbol's mean power"),
    filterPasses: filterPassesOption(4),
  },
  build({ levelDb, filterPasses }, { waveform }) {
    const level = 10 ** (levelDb / 20);
    const law = onAmplitude({ shader, parameters: [level], apply: (x, _, rms) => Math.min(x, level * rms) });
    return lawMethod(law, { filterPasses, expander: 'none' }, waveform);
  },
});
