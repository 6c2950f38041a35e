import { STANDARD_RATES } from '../../blocks/coding/convolutional/puncturing.ts';
import { buildLink, type Link } from '../../blocks/link.ts';
import type { Part } from '../../measures/measure.ts';
import type { Settings } from '../../options/component.ts';
import { InputError, unlessRefused } from '../../options/errors.ts';
import { areEqual, isRecord } from '../../options/fields.ts';
import { listed, quote } from '../../options/phrases.ts';
import { toDb } from '../../theory/complex.ts';
import type { Curve, CurveBase, Result } from '../format.ts';
import { prepare, type Prepared, type PreparedCurve } from '../prepare.ts';
import { asItRan, experimentOf, isBefore03 } from './layouts.ts';

// Links that an earlier Crestlab ran as something other than what they mean. Such a curve opens as it was stored, with
// a warning, and nothing is added to its counts.

type Fault = (link: Link, stored: CurveBase, measure: Result['experiment']['measure']) => string | false;

/** A smaller error in the power is below the resolution of any result. */
const POWER_TOLERANCE_DB = 0.02;
/** Where links are refused that earlier versions ran, and that cannot be built as they ran. */
const NOW_REFUSED = /\.(oversampling|delays|tapSpacing|cyclicPrefix|channelSpacing|channelCentreHz)$/;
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

/** A fault of a curve, found by setting it beside what its experiment now makes. */
type Difference = (now: PreparedCurve, stored: Curve, measure: Result['experiment']['measure']) => string | false;

const otherDefaults: Difference = ({ link: { settings } }, stored) => {
  const changed = (['waveform', 'interleaver', 'reduction', 'predistortion', 'receiver'] as const).flatMap((slot) =>
    [stored.link[slot] ?? []].flat().flatMap((block: Settings, i) =>
      Object.entries(block)
        .filter(([name, value]) => !areEqual(value, ([settings[slot]].flat().at(i) as Settings | undefined)?.[name]))
        .map(([name, value]) => `${slot}.${name} ${quote(value)}`),
    ),
  );
  return changed.length > 0 && `took ${listed(changed, 'and')} by default`;
};

const presetWithoutWindow: Difference = ({ link }, stored, measure) => {
  const matters =
    ['spectrum', 'backoff', 'compare'].includes(measure.type) ||
    link.onStream ||
    ('snrDb' in measure && link.channel.lastEcho);
  const lacked = Boolean(link.waveform.grid?.windowSamples) && stored.link.waveform.window === undefined;
  return lacked && !link.recorded && Boolean(matters) && 'ran the preset without its window';
};

/** The width of a spectrum's bins, in subcarrier spacings. */
const BIN_SPACINGS = 0.25;

const NEW_PASSES: Partial<Record<NonNullable<Part['name']>, string>> = {
  delay: "took the amplifier's largest tap as its delay",
  evm: "took the EVM without the standards' equaliser and FFT windows",
  'recorded-evm': "took the EVM without the standards' equaliser",
  leakage: 'took the leakage from segments that were too short',
};

const lackingPasses: Difference = ({ measurement: { parts } }) =>
  [...new Set(parts.flatMap(({ name }) => (name && NEW_PASSES[name]) ?? []))].join(', and ') || false;

/** Bands of several bins leak across a gap between two channels that is narrower than two of them. */
const straddlingBands: Difference = ({ measurement: { parts } }) =>
  parts.some(({ spectra }) => {
    const band = spectra ? spectra.frequencies[1] - spectra.frequencies[0] : 0;
    return spectra?.channel && band > BIN_SPACINGS && spectra.channel.spacing - spectra.channel.width < 2 * band;
  }) && "took the ACLR from bands that straddled the channel's edge";

const undistortedLlrs: Difference = ({ link, measurement }) =>
  Boolean(measurement.receives && link.response) && "left the transmitter's distortion out of the receiver's noise";

const narrowerBand: Difference = (
  {
    link: {
      waveform: { grid },
    },
  },
  stored,
) =>
  ('aclrDb' in stored || 'backoffs' in stored) &&
  (grid?.channelWidth ?? grid?.width) !== grid?.width &&
  "took the ACLR in the subcarriers' band, and not the channel's";

const madeUpLimits: Difference = ({ link }, stored, { limits }) =>
  link.standard !== undefined &&
  'backoffs' in stored &&
  limits === undefined &&
  "judged the link by other limits than its preset's";

const scatteredTones: Difference = ({ link: { settings } }) =>
  settings.reduction.some(({ placement }) => placement === 'edges') && "reserved tones inside a single carrier's band";

const binaryDecoder: Difference = ({ link: { code } }, stored, measure) =>
  'snrDb' in measure &&
  String(stored.code?.decoder).includes('on bits') &&
  stored.code?.decoder !== code.facts?.().decoder &&
  'decoded Reed–Solomon on bits';

const unscaledPredistorter: Difference = ({ link: { predistorter } }) =>
  (predistorter?.firstGain ?? 1) !== 1 && 'drove the predistorter past the knee of the measured curve';

const shortNoiseTail: Difference = (_, stored) =>
  'points' in stored &&
  stored.points.some(({ ber }) => ber > 0 && ber < 1e-9) &&
  'ended the noise at 6.76σ, which lowers error rates under 1e-9';

const coarseRecording: Difference = (
  { link: { recorded, frontEnd, distorts } },
  { warnings = [] },
  { type, statistic, normalisation },
) => {
  if (!recorded) return false;
  const said = (words: string): boolean => warnings.some((warning) => warning.includes(words));
  if (said('between the samples')) return 'missed the peaks between the samples';
  if (frontEnd.length > 0) return "took the front end's band from the waveform";
  if (distorts && said('Silence')) return "counted silence in the signal's level";
  const otherMean = type === 'ccdf' && (statistic === 'sample') === (normalisation === 'symbol');
  return otherMean && recorded.options.symbolLength !== undefined && 'ignored the normalisation';
};

const FAULTS_OF_0_2 = [
  otherDefaults,
  presetWithoutWindow,
  lackingPasses,
  straddlingBands,
  undistortedLlrs,
  narrowerBand,
  madeUpLimits,
  scatteredTones,
  binaryDecoder,
  unscaledPredistorter,
  shortNoiseTail,
  coarseRecording,
];

/** What the experiment now makes, or why it is refused. */
function preparedNow(result: Result): Prepared | InputError {
  try {
    return prepare(experimentOf(result));
  } catch (error) {
    if (error instanceof InputError) return error;
    throw error;
  }
}

function faultsOfCurves(result: Result): (string | undefined)[] {
  const { environment, experiment, curves } = result;
  const { measure } = experiment;
  const now = preparedNow(result);
  // An experiment that does not even run as it was stored is damaged, and is refused where it is used.
  if (
    now instanceof InputError &&
    !unlessRefused(() => prepare(asItRan(result))) &&
    !NOW_REFUSED.test(now.problems[0].path)
  )
    return [];
  return curves.map((stored, i) => {
    if (!isRecord(stored.link) || !isRecord(stored.link.code) || !isRecord(stored.link.waveform)) return undefined;
    const link =
      environment.crestlab === '0.1.0'
        ? unlessRefused(() => buildLink(stored.link, { transformed: measure.type !== 'codebook' }))
        : undefined;
    const curve = now instanceof InputError ? undefined : now.curves.at(i);
    const faults = [
      ...(link ? FAULTS_OF_0_1.map((fault) => fault(link, stored, measure)) : []),
      ...(curve ? FAULTS_OF_0_2.map((fault) => fault(curve, stored, measure)) : []),
      now instanceof InputError && `ran what is now refused (${now.message})`,
    ].filter((fault) => fault !== false);
    return faults.length > 0 ? `Crestlab ${environment.crestlab} ${faults.join(', and ')}` : undefined;
  });
}

const known = new WeakMap<Result, (string | undefined)[]>();

/** For each curve of a result, how the version that made it went wrong. Nothing for a sound curve. */
export function faultsOf(result: Result): (string | undefined)[] {
  const found = known.get(result) ?? (isBefore03(result) ? faultsOfCurves(result) : []);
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
  const { link, code, swept, amplifier } = stored;
  return { ...merged, ...snrs, link, code, swept, amplifier };
}
