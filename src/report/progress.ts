import type { Progress } from '../run/progress.ts';
import { compact, duration } from '../presentation/numbers.ts';

export function describeProgress({
  phase,
  label,
  samplesPerSecond,
  unit,
  size,
  secondsLeft,
  mayEndSooner,
}: Progress): string {
  // The short first look at a transmitter adds no samples to the result.
  const rate = samplesPerSecond > 0 ? `${compact(samplesPerSecond)} ${unit}/s` : 'measuring the transmitter';
  const activity = { reading: 'checking the file', setup: 'planning and compiling', running: rate }[phase];
  return [
    label,
    size,
    activity,
    secondsLeft !== undefined && `${mayEndSooner ? 'about ' : ''}${duration(secondsLeft)} left`,
  ]
    .filter(Boolean)
    .join(' · ');
}
