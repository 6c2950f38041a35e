import { linearBlock, repetition } from './block/index.ts';
import { convolutional } from './convolutional/index.ts';
import { uncoded } from './uncoded.ts';

export const codes = [uncoded, convolutional, repetition, linearBlock] as const;
