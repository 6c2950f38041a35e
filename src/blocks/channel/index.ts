import { awgn, rayleigh, rician } from './flat.ts';
import { multipath } from './multipath.ts';
import { tdl } from './tdl/index.ts';

export const channels = [awgn, rayleigh, multipath, rician, tdl] as const;
