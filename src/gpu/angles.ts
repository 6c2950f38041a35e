import angleShader from '../../shaders/common/angle.wgsl?raw';
import { wgsl } from './wgsl.ts';

/** `direction`, `phasor` and `angleOf`, for a module's externals. */
export const angles = wgsl(angleShader).pick('direction', 'phasor', 'angleOf');
