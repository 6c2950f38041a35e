import type { Study } from '../study.ts';
import { claims } from './claims.ts';
import { exhibits } from './exhibits.ts';

export const ce2015: Study = {
  name: 'ce2015',
  citation: 'CITATION',
  exhibits,
  claims,
};
