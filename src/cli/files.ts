import { randomUUID } from 'node:crypto';
import {
  accessSync,
  constants,
  createReadStream,
  existsSync,
  mkdirSync,
  realpathSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
} from 'node:fs';
import { dirname, resolve } from 'node:path';
import type { Result } from '../experiment/format.ts';
import { asResult } from '../experiment/result.ts';
import { checkSize, decodeText, parseExperiment, parseJson } from '../experiment/text.ts';
import { InputError, refuse, rewording } from '../options/errors.ts';

function reason(error: unknown): string {
  return error instanceof Error ? error.message.replace(/^\w+: /, '').replace(/, \w+( '.*)?$/, '') : String(error);
}

async function readBytes(file: string): Promise<Uint8Array> {
  const chunks: Buffer[] = [];
  let size = 0;
  if (file !== '-') checkSize(statSync(file).size);
  for await (const chunk of (file === '-' ? process.stdin : createReadStream(file)) as AsyncIterable<Buffer>) {
    checkSize((size += chunk.length));
    chunks.push(chunk);
  }
  return Buffer.concat(chunks);
}

/** Reads and parses a file, and names it in any problem. `-` is standard input. */
export async function readAs<Value>(file: string, what: string, parse: (text: string) => Value): Promise<Value> {
  const name = file === '-' ? 'standard input' : file;
  const bytes = await readBytes(file).catch((error: unknown) => {
    if (error instanceof InputError) refuse(name, error.message);
    refuse(name, `cannot be read: ${reason(error)}. Give the path of ${what}, or - for standard input.`);
  });
  return rewording(
    ({ path, message }) => ({ path: [name, path].filter(Boolean).join(', '), message }),
    () => parse(decodeText(bytes)),
  );
}

export function readExperiment(file: string): Promise<unknown> {
  return readAs(file, 'an experiment', parseExperiment);
}

export function readResult(file: string): Promise<Result> {
  return readAs(file, 'a result', (text) => asResult(parseJson(text)));
}

/** Runs `action`, and says of any failure that it was in writing this file. */
export function writing<Value>(file: string, action: () => Value): Value {
  try {
    return action();
  } catch (cause) {
    throw new Error(`"${file}" could not be written: ${reason(cause)}. Make room, or give another path.`, { cause });
  }
}

/** Writes beside a file and renames, so that whatever happens the file has either its old text or all the new. */
export function replaceFile(file: string, text: string): void {
  const target = existsSync(file) ? realpathSync(file) : file;
  const draft = `${target}.${randomUUID().slice(0, 8)}.tmp`;
  try {
    writing(file, () => (writeFileSync(draft, text, { flush: true }), renameSync(draft, target)));
  } finally {
    rmSync(draft, { force: true });
  }
}

/** As `checkWritable`, for a file that is replaced or cut short, and so cannot be a device or a pipe. */
export function checkReplaceable(flag: string, file: string): void {
  checkWritable(flag, file);
  if (existsSync(file) && !statSync(file).isFile())
    refuse(flag, `"${file}" is not a plain file. Give the name of one.`);
}

/** Finds a path that cannot be written before the work, not after it. */
export function checkWritable(flag: string, file: string): void {
  if (existsSync(file) && statSync(file).isDirectory()) refuse(flag, `"${file}" is a folder. Give the name of a file.`);
  try {
    accessSync(existsSync(file) ? file : `${dirname(resolve(file))}/`, constants.W_OK);
  } catch (error) {
    refuse(flag, `"${file}" cannot be written: ${reason(error)}. Give a path in a folder that you may write to.`);
  }
}

export function makeFolder(flag: string, folder: string): void {
  try {
    mkdirSync(folder, { recursive: true });
    accessSync(folder, constants.W_OK);
  } catch (error) {
    refuse(flag, `"${folder}" cannot be written: ${reason(error)}. Give a folder that you may write to.`);
  }
}
