import { accessSync, constants, existsSync, mkdirSync, statSync } from 'node:fs';
import { readFile } from 'node:fs/promises';
import { dirname, resolve } from 'node:path';
import { buffer } from 'node:stream/consumers';
import { decodeText, parseExperiment } from '../experiment/text.ts';
import { refuse, rewording, within } from '../options/errors.ts';

function reason(error: unknown): string {
  return error instanceof Error ? error.message.replace(/^\w+: /, '').replace(/, \w+( '.*)?$/, '') : String(error);
}

/** `-` is standard input. */
export async function readText(file: string, what: string): Promise<string> {
  const bytes = await (file === '-' ? buffer(process.stdin) : readFile(file)).catch((error: unknown) =>
    refuse(file, `cannot be read: ${reason(error)}. Give the path of ${what}, or - for standard input.`),
  );
  return within(file, () => decodeText(bytes));
}

export async function readExperiment(file: string): Promise<unknown> {
  const text = await readText(file, 'an experiment');
  const name = file === '-' ? 'standard input' : file;
  return rewording(
    ({ path, message }) => ({ path: [name, path].filter(Boolean).join(', '), message }),
    () => parseExperiment(text),
  );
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
