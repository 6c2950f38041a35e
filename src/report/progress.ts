import type { Progress } from '../run/progress.ts';
import { compact, duration } from './numbers.ts';

export function describeProgress({ phase, label, samplesPerSecond, unit, size, secondsLeft }: Progress): string {
  const activity = phase === 'setup' ? 'planning and compiling' : `${compact(samplesPerSecond)} ${unit}/s`;
  return [label, size, activity, secondsLeft !== undefined && `${duration(secondsLeft)} left`]
    .filter(Boolean)
    .join(' · ');
}
