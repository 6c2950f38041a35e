import { linearBlock, repetition } from './block/index.ts';
import { parity, productParity } from './block/parity.ts';
import { convolutional } from './convolutional/index.ts';
import { codebook } from './points/codebook.ts';
import { golay, golayRepetition } from './points/golay.ts';
import { turbo } from './turbo/index.ts';
import { uncoded } from './uncoded.ts';

export const codes = [
  uncoded,
  convolutional,
  turbo,
  repetition,
  parity,
  productParity,
  linearBlock,
  golay,
  golayRepetition,
  codebook,
] as const;
