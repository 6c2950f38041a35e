import type { Study } from '../study.ts';
import { exhibits } from './exhibits.ts';
import { figureClaims } from './figures.ts';
import { tableClaims } from './tables.ts';

export const fec2019: Study = {
  name: 'fec2019',
  citation:
    'F. Sandoval, G. Poitau and F. Gagnon, "Optimizing Forward Error Correction Codes for COFDM With Reduced PAPR", ' +
    'IEEE Transactions on Communications, 2019',
  exhibits,
  claims: [...figureClaims, ...tableClaims],
};
