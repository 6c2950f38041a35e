import { buildLink, type Link } from '../../blocks/link.ts';
import { within, refuse } from '../../options/errors.ts';
import type { BackoffOutcome } from '../backoff/outcome.ts';
import { requiredBy } from '../backoff/required.ts';
import { uncounted, preliminary, remembered, together, summarisedBy } from '../compose.ts';
import type { Estimated, AmplifierFacts, CurveFacts } from '../facts.ts';
import type { Measurement } from '../measure.ts';
import { emissionJob } from './job.ts';
import { aclrDb } from './margins.ts';
import { type Judge, searchDrives, pointsOf } from './search.ts';

// RAN4's reference point (3GPP TR 38.741, 6.2.1.2): an amplifier is scaled so that DFT-s-OFDM with QPSK, on 100 blocks from the edge
// of 20 MHz at 15 kHz, has an ACLR of 30 dB at 22 dBm.

const REFERENCE = {
  allocation: { type: 'nr', channelMhz: 20, spacingKhz: 15, firstBlock: 0, blocks: 100 },
  waveform: 'sc-fdma',
  modulation: 'qpsk',
};
const [REFERENCE_DBM, REFERENCE_LIMITS] = [22, { minAclrDb: 30 }];
/** Enough for a hundredth of a dB. */
const [SYMBOLS, GROUPS, DRIVES] = [224, 8, 3];

/** The output power at saturation of a link's amplifier, alone, at the reference point. Nothing until that has been measured. */
export function calibration(link: Link): Measurement<Estimated | undefined> {
  const amplifier = { ...link.settings.amplifier, calibration: undefined, saturationDbm: undefined };
  const reference = within('/link', () => buildLink({ ...REFERENCE, amplifier }));
  const { allocation = refuse('', 'the reference has no allocation.') } = reference;
  const judge: Judge = {
    limits: REFERENCE_LIMITS,
    pointAt: (driven) => ({ ...driven, aclrDb: driven.estimate(({ spectrum }) => aclrDb(spectrum(), allocation)) }),
  };
  const emissions = emissionJob(reference, allocation, { groups: GROUPS });
  const search = uncounted(
    preliminary(searchDrives({ link: reference, emissions, symbols: SYMBOLS, drives: DRIVES, judges: [judge] })),
  );
  return summarisedBy(
    search,
    remembered((tallies) => {
      if (search.parts.some(({ frames }, i) => tallies[i].frames < frames)) return undefined;
      const { outputBackoffDb, low, high } =
        requiredBy(pointsOf(search.summarise(tallies), judge), REFERENCE_LIMITS) ??
        refuse(
          'link.amplifier',
          `at no drive does "${amplifier.type}" give RAN4's reference signal an ACLR of ${REFERENCE_LIMITS.minAclrDb} dB, so it cannot be calibrated. Give its saturationDbm.`,
        );
      return { value: REFERENCE_DBM + outputBackoffDb, low: REFERENCE_DBM + low, high: REFERENCE_DBM + high };
    }),
  );
}

/** Gives each operating point of an outcome its power in dBm, where the link's amplifier asks for a calibration. */
export function withCalibration<Outcome>(measurement: Measurement<Outcome>, link: Link): Measurement<Outcome> {
  if (!link.amplifier?.calibrated || measurement.calibrates) return measurement;
  const { parts, summarise } = together(
    { saturation: calibration(link), measurement },
    ({ saturation, measurement: outcome }) => {
      if (!saturation) return outcome;
      const inDbm = <Point extends AmplifierFacts>(point: Point): Point => ({
        ...point,
        outputPowerDbm: saturation.value - point.outputBackoffDb,
      });
      const { amplifier, backoffs, required } = outcome as Partial<CurveFacts & BackoffOutcome>;
      return {
        ...outcome,
        ...(amplifier && { amplifier: inDbm(amplifier) }),
        ...(backoffs && { backoffs: backoffs.map(inDbm) }),
        ...(required && { required: inDbm(required) }),
      };
    },
  );
  return { ...measurement, parts, summarise };
}
