import type { Study } from '../study.ts';
import { claims } from './claims.ts';
import { figures } from './figures.ts';

export const ce2015: Study = {
  name: 'ce2015',
  citation:
    'N. Tandiya, "Constant-Envelope Modulation Schemes with Turbo Coding", MS thesis, University of California, Irvine, 2015',
  figures,
  claims,
};
