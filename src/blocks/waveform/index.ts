import { ofdm } from './ofdm.ts';

export const waveforms = [ofdm] as const;
