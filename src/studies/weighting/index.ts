import type { Study } from '../study.ts';
import { claims } from './claims.ts';
import { figures } from './figures.ts';

export const weighting: Study = {
  name: 'weighting',
  citation:
    'A. K. M. G. A. Akanda and R. K. Rao, "PAPR Reduction using Combined Coding, Weighting, and Mapping in OFDM Systems"',
  figures,
  claims,
};
