import { defineAmplifier } from './amplifier.ts';
import { memoryPolynomial } from './memory-polynomial.ts';
import { rapp, saleh, softLimiter } from './memoryless.ts';
import { oddPolynomial, tr38803 } from './odd-polynomial.ts';
import { table } from './table.ts';

const none = defineAmplifier({ type: 'none', help: 'A perfect amplifier', options: {}, build: () => ({}) });

export const amplifiers = [none, softLimiter, rapp, saleh, table, memoryPolynomial, oddPolynomial, tr38803] as const;
