import { linearBlock, repetition } from './block/index.ts';
import { parity, productParity } from './block/parity.ts';
import { convolutional } from './convolutional/index.ts';
import { ldpc, nrLdpc, wifiLdpc } from './ldpc/index.ts';
import { nrTransportBlock } from './ldpc/transport-block.ts';
import { codebook } from './points/codebook.ts';
import { golay, golayRepetition } from './points/golay.ts';
import { nrPolar } from './polar/index.ts';
import { standardCode } from './standard.ts';
import { turbo } from './turbo/index.ts';
import { uncoded } from './uncoded.ts';

export const codes = [
  uncoded,
  convolutional,
  turbo,
  nrLdpc,
  nrTransportBlock,
  wifiLdpc,
  ldpc,
  nrPolar,
  repetition,
  parity,
  productParity,
  linearBlock,
  golay,
  golayRepetition,
  codebook,
  standardCode,
] as const;
