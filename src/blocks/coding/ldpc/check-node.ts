import shader from '../../../../shaders/coding/ldpc/check-node.wgsl?raw';
import { f32, wgsl, type Externals } from '../../../gpu/wgsl.ts';
import { MOST_MESSAGE, MOST_PHI, type LdpcDecoder } from './decoder.ts';

/** The rule of a check of any degree: `Check`, `emptyCheck`, `withBit` and `messageTo`. */
export function checkNode({ sumProduct }: LdpcDecoder): Externals {
  const module = wgsl(shader, { SUM_PRODUCT: sumProduct, MOST_PHI: f32(MOST_PHI), MOST_MESSAGE: f32(MOST_MESSAGE) });
  return module.pick('Check', 'emptyCheck', 'withBit', 'messageTo');
}
