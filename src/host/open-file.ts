import { open, stat } from 'node:fs/promises';
import { refuse } from '../options/errors.ts';
import type { FileBytes } from '../recordings/recording.ts';

/** The file is opened for each read, so that nothing has to close it. */
export async function openFile(name: string): Promise<FileBytes | undefined> {
  const status = await stat(name).catch(() => undefined);
  if (!status) return undefined;
  if (!status.isFile())
    refuse('', `"${name}" is not a plain file, and a recording is read more than once. Save it to a file.`);
  return {
    name,
    size: status.size,
    async read(offset, length, room) {
      const present = Math.max(0, Math.min(length, status.size - offset));
      // Every byte is overwritten, so none need be cleared first.
      const bytes = room?.subarray(0, present) ?? new Uint8Array(Buffer.allocUnsafeSlow(present).buffer);
      const handle = await open(name).catch(() => refuse('', `"${name}" cannot be read. Check its permissions.`));
      try {
        const { bytesRead } = await handle.read(bytes, 0, bytes.length, offset);
        if (bytesRead < bytes.length)
          refuse('', `"${name}" grew shorter while it was read. Run again once it is written.`);
        return bytes;
      } finally {
        await handle.close();
      }
    },
  };
}
