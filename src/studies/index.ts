import { ce2015 } from './ce2015/index.ts';
import { csc2019 } from './csc2019/index.ts';
import { fec2019 } from './fec2019/index.ts';
import { picr2002 } from './picr2002/index.ts';
import type { Study } from './study.ts';
import { weighting } from './weighting/index.ts';

export const studies: readonly Study[] = [fec2019, csc2019, picr2002, ce2015, weighting];
