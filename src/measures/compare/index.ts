import type { Link } from '../../blocks/link.ts';
import { toldBits } from '../../blocks/reduction/reduction.ts';
import { refuse, unlessRefused } from '../../options/errors.ts';
import { choice, areEqual, flag, list, numbers, real, text } from '../../options/fields.ts';
import { quote, suggestion } from '../../options/phrases.ts';
import { range, sum } from '../../theory/integers.ts';
import { withPredistortionCheck } from '../backoff/predistortion-check.ts';
import { limitsOf, searchBackoff, searchOptions, type SearchOptions } from '../backoff/search.ts';
import { trialOf, type Trial } from '../backoff/trial.ts';
import { berOptions, measureBer, USUAL_TARGET_BER } from '../ber/index.ts';
import { ccdfOptions, levelProbability, measureLevel } from '../ccdf/index.ts';
import { dependingOn, inSuccession, together, uncounted } from '../compose.ts';
import { countedSubcarriers, gridOf, measureFamily, type Measurement, type NamedLink } from '../measure.ts';
import { withSetUp } from '../set-up.ts';
import { channelOf, channelSpacingOption, subcarrierAxis } from '../spectrum/bounds.ts';
import { measureSpectrum, type SpectrumOutcome } from '../spectrum/simulated.ts';
import type { CurveFacts } from '../facts.ts';
import { costsOf, gainsOver, type Gains } from './net-gain.ts';
import { compareView } from './view.ts';
import type { CompareOutcome } from './outcome.ts';
import { dataShare } from '../../blocks/receiver/pilot-symbols.ts';
import { patternOf } from '../../blocks/receiver/training.ts';
import { lazy } from '../../theory/lazy.ts';
import type { BackoffOutcome } from '../backoff/outcome.ts';
import { judgedAllocation, measureMpr } from '../mpr/index.ts';
import { highestDrive, checkSameLoad, uplinkGainsOver, USUAL_TARGET_BLER } from './uplink-gain.ts';

const ACLR_SUBCARRIERS = 2 ** 19;
/** An MPR gets this share of the CCDF's symbols, and no fewer than `least`. */
const MPR_SYMBOLS = { share: 0.01, least: 1000 };
const USUAL_SNRS_DB = range(21);

function referenceIndex(curves: readonly NamedLink[], reference: string | undefined): number {
  const labels = curves.map(({ label }) => label);
  if (reference === undefined || labels.includes(reference)) return Math.max(0, labels.indexOf(reference ?? labels[0]));
  return refuse('reference', `no curve has the label ${quote(reference)}. ${suggestion(reference, labels)}`);
}

function ratesOf(link: Link): Pick<CompareOutcome, 'rate' | 'rateWithPadding'> {
  const { code, modulation, layout, reductions, symbolsPerCodeword, antennas } = link;
  const sideBits = (toldBits(reductions) * symbolsPerCodeword) / antennas.layers;
  const over = (bits: number): number =>
    (((code.dataBits - sideBits) / bits) * layout.dataPoints * dataShare(patternOf(link))) / gridOf(link).subcarriers;
  return {
    rate: over(code.codedBits),
    rateWithPadding: over(symbolsPerCodeword * layout.dataPoints * modulation.constellation.bitsPerPoint),
  };
}

function symbolsForAclr(link: Link): number {
  return Math.ceil(ACLR_SUBCARRIERS / countedSubcarriers(link));
}

function symbolsForMpr(symbols: number): number {
  return Math.max(MPR_SYMBOLS.least, Math.round(MPR_SYMBOLS.share * symbols));
}

/** A short spectrum, where the link has an ACLR and is not too large for one. */
function leakageOf(link: Link, channelSpacing: number | undefined): Measurement<SpectrumOutcome> | undefined {
  const build = (): Measurement<SpectrumOutcome> | undefined => {
    const channel = channelOf(link, channelSpacing);
    return channel && uncounted(measureSpectrum(symbolsForAclr(link), { channel }, link));
  };
  return channelSpacing === undefined ? unlessRefused(build) : build();
}

function joinedOutcomes(own: CompareOutcome, search: BackoffOutcome): CompareOutcome & Partial<CurveFacts> {
  const [{ amplifier }, saturationDbm] = [own as Partial<CurveFacts>, search.mpr?.saturationDbm];
  const warnings = new Set([own, search].flatMap((outcome) => (outcome as Partial<CurveFacts>).warnings ?? []));
  return {
    ...search,
    ...own,
    ...(amplifier &&
      saturationDbm !== undefined && {
        amplifier: { ...amplifier, outputPowerDbm: saturationDbm - amplifier.outputBackoffDb },
      }),
    ...(warnings.size > 0 && { warnings: [...warnings] }),
  };
}

/** The comparison, and after it the search for the amplifier's highest output power. */
function withBackoff(
  comparison: Measurement<CompareOutcome>,
  options: SearchOptions & { symbols: number; channelSpacing?: number },
  link: Link,
): Measurement<CompareOutcome> {
  const { limits, mask } = limitsOf(options, link, subcarrierAxis(link));
  const channel = channelOf(link, options.channelSpacing);
  const trialFor = (own: Link): Trial => trialOf(own, symbolsForAclr(link), { channel, mask }, link.sampling.spacings);
  const first = withPredistortionCheck(withSetUp(comparison, link), link, trialFor);
  const allocation = judgedAllocation(link, options);
  const search = allocation
    ? measureMpr(link, allocation, { ...options, symbols: symbolsForMpr(options.symbols) })
    : searchBackoff(link, trialFor, options.backoffsDb, limits);
  return {
    ...inSuccession(first, uncounted(search), (own, found = { backoffs: [], limits }) => joinedOutcomes(own, found)),
    calibrates: search.calibrates,
    unused: { ...comparison.unused, ...search.unused },
  };
}

/** The search for the highest power within RAN4's limits, and after it the comparison at that power. */
function atHighestPower(
  comparison: Measurement<CompareOutcome>,
  options: SearchOptions & { symbols: number },
  link: Link,
): Measurement<CompareOutcome> {
  const allocation =
    judgedAllocation(link, options) ??
    refuse(
      'netGain',
      '"3gpp" goes by RAN4\'s limits on an allocation. Use the preset "nr-uplink", with its own limits.',
    );
  if (!link.amplifier) refuse('/link.amplifier', '"none" has no highest power. Choose an amplifier, such as "rapp".');
  const search = measureMpr(link, allocation, { ...options, symbols: symbolsForMpr(options.symbols) });
  const unbegun = lazy(() =>
    comparison.summarise(comparison.parts.map(({ job }) => ({ frames: 0, counters: new Float64Array(job.counters) }))),
  );
  const measurement = dependingOn(
    uncounted(search),
    (found) => withSetUp(comparison, link, highestDrive(found)),
    (found, own = unbegun()) => joinedOutcomes(own, found),
  );
  return { ...measurement, calibrates: true, unused: { ...search.unused, weights: "the net gain is 3GPP's" } };
}

/** Each curve's gains, with its rank by net gain. */
function ranked(gains: readonly Gains[]): Pick<CompareOutcome, 'gains' | 'rank'>[] {
  const rankOf = ({ net }: Gains): number | undefined =>
    net && 1 + gains.filter((other) => other.net && other.net.db > net.db).length;
  return gains.map((own) => ({ gains: own, rank: rankOf(own) }));
}

/** What each curve gains over the one at `base`, by the weights of PAPR, SNR and complexity. */
function weightedGains(
  curves: readonly NamedLink[],
  base: number,
  weights: readonly number[],
): (outcomes: readonly CompareOutcome[]) => Gains[] {
  const complexities = curves.map((curve) => curve.link.code.facts?.().complexity);
  if (weights[2] > 0 && !complexities[base])
    refuse(
      'weights',
      `complexity has the weight ${weights[2]}, but the reference ${quote(curves[base].label)} has no decoder. Set reference to a coded curve.`,
    );
  return (outcomes) => {
    const costs = outcomes.map((outcome, i) => costsOf(outcome, complexities[i]));
    return costs.map((own) => (base < costs.length ? gainsOver(costs[base], own, weights) : {}));
  };
}

function uplinkGains(curves: readonly NamedLink[], base: number): (outcomes: readonly CompareOutcome[]) => Gains[] {
  checkSameLoad(curves, base);
  return (outcomes) => outcomes.map((own) => (base < outcomes.length ? uplinkGainsOver(outcomes[base], own) : {}));
}

/** The one error rate at which SNRs are compared. */
function targetOf(given: { targetBer?: number; targetBler?: number }, uplink: boolean): typeof given {
  const { targetBer, targetBler } = given;
  if (targetBer !== undefined && targetBler !== undefined)
    refuse('targetBler', `${targetBler} is given as well as a targetBer. Remove one.`);
  if ((targetBer ?? targetBler) !== undefined) return given;
  return uplink ? { targetBler: USUAL_TARGET_BLER } : { targetBer: USUAL_TARGET_BER };
}

export const compare = measureFamily<CompareOutcome>()({
  type: 'compare',
  view: compareView,
  help: 'One table for a set of links: PAPR, SNR, EVM, ACLR, rate, net gain over a reference, and with an amplifier the highest output power and its efficiency',
  options: {
    symbols: ccdfOptions.symbols,
    probability: levelProbability,
    netGain: choice('weighted', '3gpp')
      .optional()
      .describe(
        "The net gain: a weighted sum of the savings in PAPR and SNR, which is the default; or 3GPP's, the gain in the highest power within RAN4's limits less the loss in SNR at that power",
      ),
    targetBer: real(1e-15, 0.5).optional().describe('The BER at which SNRs are compared. By default 1e-3'),
    targetBler: real(1e-12, 0.9)
      .optional()
      .describe(
        `The block error rate at which SNRs are compared, in place of a BER. For 3GPP's net gain it is by default ${USUAL_TARGET_BLER}`,
      ),
    axis: berOptions.axis,
    snrDb: numbers(real(-60, 200), 512).default(USUAL_SNRS_DB).describe('The SNRs. Those past the target are left out'),
    autoSnr: berOptions.autoSnr,
    frameErrors: berOptions.frameErrors,
    maxFrames: berOptions.maxFrames,
    weights: list(real(0, 1), 2, 3)
      .default([0.5, 0.5])
      .describe('The weights of PAPR, SNR and, if given, decoder complexity. They add up to 1'),
    aclr: flag().default(true).describe('Also estimate the spectrum, for the ACLR and the search over the back-off'),
    channelSpacing: channelSpacingOption,
    ...searchOptions,
    reference: text().optional().describe('The label of the curve to compare with. By default the first'),
  },
  build({ symbols, probability, netGain, weights, reference, aclr, channelSpacing, ...sweep }, link) {
    if (Math.abs(sum(weights) - 1) > 1e-3) {
      const scaled = weights.map((weight) => Number((weight / (sum(weights) || 1)).toFixed(4)));
      refuse('weights', `${quote(weights)} do not add up to 1. Use ${quote(sum(weights) > 0 ? scaled : [0.5, 0.5])}.`);
    }
    const peaks = measureLevel(symbols, probability, link);
    const uplink = netGain === '3gpp';
    const { targetBer, targetBler } = targetOf(sweep, uplink);
    const { autoSnr = (uplink && areEqual(sweep.snrDb, USUAL_SNRS_DB)) || undefined } = sweep;
    const targets = targetBler
      ? { targetBer: [], targetBler: [targetBler], minBer: 0, minBler: targetBler / 3 }
      : { targetBer: [Number(targetBer)], targetBler: undefined, minBer: Number(targetBer) / 3 };
    const errors = measureBer({ ...sweep, ...targets, autoSnr }, link);
    const leakage = aclr && !uplink ? leakageOf(link, channelSpacing) : undefined;
    const unsearched = !(leakage && link.amplifier) && 'no back-off is searched without an amplifier and an ACLR';
    const comparison: Measurement<CompareOutcome> = {
      unit: 'symbols and frames',
      receives: true,
      judgesEvm: true,
      derived: { ...errors.derived, targetBer, targetBler, autoSnr },
      unused: {
        ...Object.fromEntries(Object.keys(searchOptions).map((name) => [name, unsearched])),
        channelSpacing: !leakage && 'no ACLR is measured at that spacing',
      },
      ...together({ peaks, errors, leakage }, (found) => ({
        ...found.peaks,
        ...found.errors,
        aclrDb: found.leakage?.aclrDb,
        ...ratesOf(link),
        gains: {},
      })),
      relate(curves) {
        const base = referenceIndex(curves, reference);
        const gainsOf = uplink ? uplinkGains(curves, base) : weightedGains(curves, base, weights);
        return { apply: (outcomes) => ranked(gainsOf(outcomes)) };
      },
    };
    if (uplink) return atHighestPower(comparison, { ...sweep, symbols }, link);
    return leakage && link.amplifier
      ? withBackoff(comparison, { ...sweep, symbols, channelSpacing }, link)
      : comparison;
  },
});
