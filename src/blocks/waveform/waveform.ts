import { family } from '../../options/component.ts';
import type { Stage } from '../stage.ts';
import type { Grid } from './grid.ts';

export interface Waveform extends Stage<'symbols', 'samples'> {
  readonly grid: Grid;
}

export const defineWaveform = family<undefined, Waveform>();
