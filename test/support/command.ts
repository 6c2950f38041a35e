import { spawn } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll } from 'vitest';

/** A folder that lasts as long as the tests of a file. */
export function scratchFolder() {
  const folder = mkdtempSync(join(tmpdir(), 'crestlab-'));
  afterAll(() => rmSync(folder, { recursive: true }));
  return folder;
}

/** Runs Node, and gives its output once it has ended by itself. The `code` of a process that was killed is the signal's name. */
export function node(args, { input = '', env = {}, wrapper = [], onStderr = () => {} } = {}) {
  const [program, ...words] = [...wrapper, process.execPath, ...args];
  const child = spawn(program, words, { env: { ...process.env, ...env } });
  const output = { stdout: '', stderr: '' };
  child.stdout.setEncoding('utf8').on('data', (text) => (output.stdout += text));
  child.stderr.setEncoding('utf8').on('data', (text) => onStderr((output.stderr += text), child));
  child.stdin.end(input);
  return new Promise((resolve) => child.on('close', (code, signal) => resolve({ code: code ?? signal, ...output })));
}

export function crestlab(line, options) {
  return node(['dist/node/cli.js', ...(Array.isArray(line) ? line : line.split(' '))], options);
}
