import { host } from '#host';
import { readingOf, type Reading } from '../blocks/source/index.ts';
import { gated, scan } from '../blocks/source/scan.ts';
import { prepare, type Prepared } from '../experiment/prepare.ts';
import { readingKey, type KnownRecording } from '../experiment/recordings.ts';
import { refuse } from '../options/errors.ts';
import { openRecording } from '../recordings/read.ts';
import { bytesOfBlob, type FileBytes, type FileOpener, type Recording } from '../recordings/recording.ts';

const HASHED_BYTES = 2 ** 22;

export interface FileOptions {
  /** Files that a recording's name may mean, before any on disk. In a browser they are the only ones. */
  readonly files?: readonly File[];
  readonly signal?: AbortSignal;
}

async function sha256Of(file: FileBytes, signal?: AbortSignal): Promise<string> {
  const hash = host.sha256();
  for (let offset = 0; offset < file.size && !signal?.aborted; offset += HASHED_BYTES)
    hash.update(await file.read(offset, HASHED_BYTES));
  return [...hash.digest()].map((byte) => byte.toString(16).padStart(2, '0')).join('');
}

async function readThrough(
  source: Reading,
  { files = [], signal }: FileOptions,
  onRead: (fraction: number) => void,
): Promise<{ opened: Recording; known: KnownRecording }> {
  const open: FileOpener = (name) => {
    const given = files.find((file) => file.name === name);
    return given ? Promise.resolve(bytesOfBlob(name, given)) : host.openFile(name);
  };
  const report = (fraction: number): void => {
    signal?.throwIfAborted();
    onRead(fraction);
  };
  if (!(await open(source.file))) refuse('', `The recording "${source.file}" is not found. ${host.fileAdvice}`);
  const whole = await openRecording(source.file, open, source);
  const all = await scan(whole, report);
  const opened = source.gateDb === undefined ? whole : gated(whole, all, source.gateDb);
  const contents = opened === whole ? all : await scan(opened, report);
  return { opened, known: { source, sha256: await sha256Of(whole.data, signal), ...contents } };
}

/** An experiment with its recordings opened and checked. Nothing if it was stopped meanwhile. */
export async function withRecordingsRead(
  prepared: Prepared,
  options: FileOptions,
  onRead: (file: string, fraction: number) => void,
): Promise<Prepared | undefined> {
  const sources = new Map(
    prepared.curves.flatMap(({ link: { recorded } }) =>
      recorded ? [[readingKey(recorded.options), readingOf(recorded.options)] as const] : [],
    ),
  );
  if (sources.size === 0) return prepared;
  const [opened, recordings] = [new Map<string, Recording>(), new Array<KnownRecording>()];
  try {
    for (const [key, source] of sources) {
      const read = await readThrough(source, options, (fraction) => onRead(source.file, fraction));
      opened.set(key, read.opened);
      recordings.push(read.known);
    }
  } catch (error) {
    if (!options.signal?.aborted) throw error;
  }
  return options.signal?.aborted ? undefined : prepare({ ...prepared.experiment, recordings }, opened);
}
