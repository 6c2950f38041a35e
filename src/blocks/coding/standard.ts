import { refuse } from '../../options/errors.ts';
import { defineCode } from './code.ts';
import { nrTransportBlock } from './ldpc/transport-block.ts';
import { rateOption } from './sizes.ts';

/** A preset puts its standard's code in the place of this one, so it is built only where there is no preset. */
export const standardCode = defineCode({
  type: 'standard',
  help: "The code of the preset's standard",
  options: { rate: rateOption, mcs: nrTransportBlock.options.mcs },
  build: () => refuse('', '"standard" is the code of a preset, and this link has none. Give a preset, or name a code.'),
});
