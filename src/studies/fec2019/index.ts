import type { Study } from '../study.ts';
import { figures } from './figures.ts';
import { figureClaims } from './figure-claims.ts';
import { tableClaims } from './tables.ts';

export const fec2019: Study = {
  name: 'fec2019',
  citation:
    'F. Sandoval, G. Poitau and F. Gagnon, "Optimizing Forward Error Correction Codes for COFDM With Reduced PAPR", ' +
    'IEEE Transactions on Communications, 2019',
  figures,
  claims: [...figureClaims, ...tableClaims],
};
