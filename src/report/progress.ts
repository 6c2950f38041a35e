import type { Progress } from '../run/progress.ts';
import { compact, duration } from './numbers.ts';

export function describeProgress({
  phase,
  label,
  samplesPerSecond,
  unit,
  size,
  secondsLeft,
  mayEndSooner,
}: Progress): string {
  const activity = phase === 'setup' ? 'planning and compiling' : `${compact(samplesPerSecond)} ${unit}/s`;
  return [
    label,
    size,
    activity,
    secondsLeft !== undefined && `${mayEndSooner ? 'at most ' : ''}${duration(secondsLeft)} left`,
  ]
    .filter(Boolean)
    .join(' · ');
}
