import { z } from 'zod';
import {
  readingOf,
  readingOptions,
  type Reading,
  type RecordedSource,
  type RecordingFacts,
} from '../blocks/source/index.ts';
import { contentsFields } from '../blocks/source/scan.ts';
import { text } from '../options/fields.ts';
import type { Recording } from '../recordings/recording.ts';

/** A file as an experiment reads it, and what it then held. A result's experiment lists these, so that it opens without the file. */
export interface KnownRecording extends RecordingFacts {
  readonly source: Reading;
}

export const knownRecording = z.strictObject({
  source: z.strictObject(readingOptions),
  sha256: text(),
  ...contentsFields,
});

export function readingKey(reading: Reading): string {
  return JSON.stringify(readingOf(reading));
}

/** The recordings that are open for a run, by `readingKey`. */
export type OpenRecordings = ReadonlyMap<string, Recording>;

export function withRecording(
  recorded: RecordedSource,
  known: readonly KnownRecording[],
  opened: OpenRecordings,
): RecordedSource {
  const key = readingKey(recorded.options);
  return { ...recorded, facts: known.find(({ source }) => readingKey(source) === key), opened: opened.get(key) };
}
