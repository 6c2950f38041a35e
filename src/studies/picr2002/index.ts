import type { Study } from '../study.ts';
import { claims } from './claims.ts';
import { figures } from './figures.ts';

export const picr2002: Study = {
  name: 'picr2002',
  citation:
    'K. Sathananthan and C. Tellambura, "Coding to Reduce Both PAR and PICR of an OFDM Signal", IEEE Communications Letters, 2002',
  figures,
  claims,
};
