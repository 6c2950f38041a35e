import type { Study } from '../study.ts';
import { claims } from './claims.ts';
import { figures } from './figures.ts';

export const csc2019: Study = {
  name: 'csc2019',
  citation:
    'F. Sandoval, G. Poitau and F. Gagnon, "On Optimizing the PAPR of OFDM Signals With Coding, Companding, and MIMO", IEEE Access 7, 2019',
  figures,
  claims,
};
