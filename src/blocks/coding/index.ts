import { linearBlock, repetition } from './block/index.ts';
import { convolutional } from './convolutional/index.ts';
import { codebook } from './points/codebook.ts';
import { golay, golayRepetition } from './points/golay.ts';
import { uncoded } from './uncoded.ts';

export const codes = [uncoded, convolutional, repetition, linearBlock, golay, golayRepetition, codebook] as const;
