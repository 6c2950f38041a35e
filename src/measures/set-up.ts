import type { Backoff } from '../blocks/amplifier/amplifier.ts';
import type { Link } from '../blocks/link.ts';
import { driveOf, withDrive } from './drive/index.ts';
import type { Measurement } from './measure.ts';
import { withResponse } from './response.ts';
import { withTransmitter } from './transmitter.ts';

/** A measurement of a simulated link behind the passes that set its transmitter up, and those that describe it. `backoff` takes the place of the amplifier's own. */
export function withSetUp<Outcome>(
  measurement: Measurement<Outcome>,
  link: Link,
  backoff?: Backoff,
): Measurement<Outcome> {
  if (measurement.drives) return measurement;
  return {
    ...withDrive(
      withTransmitter(withResponse(measurement, link), link),
      driveOf(link, undefined, backoff && [backoff]),
    ),
    drives: true,
  };
}
