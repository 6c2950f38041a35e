import { refuse } from '../options/errors.ts';
import { listed, quote, suggestion } from '../options/phrases.ts';
import type { FileBytes, ReadOptions } from './recording.ts';

/** No recording has 16 TiB, so a header that claims more is damaged rather than cut short. */
const ABSURD_BYTES = 2 ** 44;

export function damaged(file: FileBytes, cause: string): never {
  refuse('', `${file.name} is damaged: ${cause}. Copy or save it again.`);
}

export function notOfFormat(file: FileBytes, kind: string): never {
  refuse('', `${file.name} does not begin as ${kind} does. Give "format" (--format) if it is of another format.`);
}

/** Refuses a file that was cut short, or gives a note if the options allow it. */
export function cutShort(file: FileBytes, cause: string, options: ReadOptions): string {
  if (options.truncated) return `The file is cut short: ${cause}. Its whole samples were read.`;
  refuse('', `${file.name} is cut short: ${cause}. Give "truncated" (--truncated) to read its whole samples.`);
}

/** Holds the bytes that a header claims from `offset` on against the size of the file, and gives any note. */
export function checkClaim(file: FileBytes, offset: number, claimed: number, options: ReadOptions): string[] {
  const present = Math.max(0, file.size - offset);
  if (claimed <= present) return [];
  const cause = `its header claims ${claimed} bytes where there are ${present}`;
  return claimed <= ABSURD_BYTES ? [cutShort(file, cause, options)] : damaged(file, cause);
}

/** Refuses real-only data, or gives a note if the options allow it. */
export function realOnly(file: FileBytes, cause: string, options: ReadOptions): string {
  if (options.real) return 'The samples are real, and were taken as I with Q = 0.';
  refuse('', `${file.name} holds real samples only: ${cause}. Give "real" (--real) to take them as I, with Q = 0.`);
}

export function chooseChannel(
  file: FileBytes,
  channels: number,
  options: ReadOptions,
): { channel: number; notes: string[] } {
  const channel = options.channel ?? 0;
  if (!Number.isInteger(channel) || channel < 0 || channel >= channels) {
    const [has, remedy] =
      channels > 1
        ? [`${channels} channels`, `Give "channel" (--channel) from 0 to ${channels - 1}`]
        : ['one channel', 'Leave out "channel" (--channel)'];
    refuse('', `${file.name} has ${has}, so there is no channel ${channel}. ${remedy}.`);
  }
  if (channels === 1 || options.channel !== undefined) return { channel, notes: [] };
  const note = `The file has ${channels} channels, and channel 0 was read. Give "channel" (--channel) for another.`;
  return { channel, notes: [note] };
}

/** The one of several arrays or recordings that `variable` names. */
export function chooseVariable<Item extends { readonly name: string }>(
  file: FileBytes,
  items: readonly Item[],
  plural: string,
  { variable }: ReadOptions,
): Item {
  const names = items.slice(0, 20).map(({ name }) => name.slice(0, 100));
  if (variable !== undefined) {
    return (
      items.find(({ name }) => name === variable) ??
      refuse('', `${file.name} has no ${quote(variable)} for "variable" (--variable). ${suggestion(variable, names)}`)
    );
  }
  if (items.length === 1) return items[0];
  const all = listed(items.length > names.length ? [...names, 'more'] : names, 'and');
  refuse('', `${file.name} holds ${items.length} ${plural}: ${all}. Give "variable" (--variable) to choose one.`);
}
