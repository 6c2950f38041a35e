import { STANDARD_RATES } from '../blocks/coding/convolutional/puncturing.ts';
import { buildLink, type Link } from '../blocks/link.ts';
import { unlessRefused } from '../options/errors.ts';
import { isRecord } from '../options/fields.ts';
import { toDb } from '../theory/complex.ts';
import { type Curve, type CurveBase, type Result } from './format.ts';

// Links that an earlier Crestlab ran as something other than what they mean. Such a curve opens as it was stored, with
// a warning, and nothing is added to its counts.

type Fault = (link: Link, stored: CurveBase, measure: Result['experiment']['measure']) => string | false;

/** A smaller error in the power is below the resolution of any result. */
const POWER_TOLERANCE_DB = 0.02;
const ROTATING_METHODS = ['slm', 'pts', 'ss-cari'];

const misreadPuncturing: Fault = ({ settings: { code } }, stored) => {
  if (code.type !== 'convolutional') return false;
  const typed = String(stored.link.code.puncturing);
  const swapped = STANDARD_RATES.has(typed) && String(code.generators) === '171,133';
  const misread = swapped || typed.replace(/[\s,]/g, '') !== code.puncturing;
  return misread && `punctured other bits than "${typed}" means`;
};

const misreadGenerators: Fault = ({ code }, stored) => {
  const length = stored.code?.constraintLength;
  return length !== code.facts?.().constraintLength && `took the constraint length to be ${String(length)}`;
};

const rotatedPilots: Fault = ({ waveform, settings }) =>
  Boolean(waveform.pilots?.size) &&
  settings.reduction.some(({ type }) => ROTATING_METHODS.includes(type)) &&
  'rotated the pilots with the data';

const wrongPower: Fault = ({ power, amplifier }, _, measure) => {
  const relative = ['picr', 'codebook'].includes(measure.type) || measure.normalisation === 'symbol';
  if (relative && !amplifier) return false;
  const errorDb = toDb(power().weightingGain * ('snrDb' in measure ? power().codewordShare : 1));
  return Math.abs(errorDb) > POWER_TOLERANCE_DB && `misjudged the transmit power by ${errorDb.toFixed(2)} dB`;
};

const FAULTS_OF_0_1 = [misreadPuncturing, misreadGenerators, rotatedPilots, wrongPower];

const known = new WeakMap<Result, (string | undefined)[]>();

/** For each curve of a result, how the version that made it went wrong. Nothing for a sound curve. */
export function faultsOf(result: Result): (string | undefined)[] {
  const { environment, experiment, curves } = result;
  const { measure } = experiment;
  const found =
    known.get(result) ??
    curves.map((stored) => {
      if (environment.crestlab !== '0.1.0') return undefined;
      const link = unlessRefused(() => buildLink(stored.link, { transformed: measure.type !== 'codebook' }));
      const faults =
        link && isRecord(stored.link) && isRecord(stored.link.code)
          ? FAULTS_OF_0_1.flatMap((fault) => fault(link, stored, measure) || [])
          : [];
      return faults.length > 0 ? `Crestlab 0.1.0 ${faults.join(', and ')}` : undefined;
    });
  known.set(result, found);
  return found;
}

/** What a result says of a curve with a fault. */
export function faultWarning(fault: string): string {
  return `${fault}. Run it again.`;
}

/** A curve that was summed up from faulty shards, with what one of them says of the link that they really ran. */
export function asStored(merged: Curve, stored: Curve): Curve {
  const first = 'points' in stored ? stored.points.at(0) : 'point' in stored ? stored.point : undefined;
  const restored = (node: unknown): unknown => {
    if (Array.isArray(node)) return node.map(restored);
    if (!first || !isRecord(node) || typeof node.snrDb !== 'number') return node;
    const shift = node.snrDb - first.snrDb;
    return { ...node, ebn0Db: first.ebn0Db + shift, esn0Db: first.esn0Db + shift };
  };
  const withSnrs = Object.entries(merged).filter(([key]) => ['points', 'point', 'targets', 'iterations'].includes(key));
  const snrs = Object.fromEntries(withSnrs.map(([key, value]) => [key, restored(value)]));
  return { ...merged, ...snrs, link: stored.link, code: stored.code };
}
