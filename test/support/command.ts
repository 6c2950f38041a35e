import { spawn } from 'node:child_process';

/** Runs Node, and gives its output once it has ended by itself. */
export function node(args, { input = '', env = {}, onStderr = () => {} } = {}) {
  const child = spawn(process.execPath, args, { env: { ...process.env, ...env } });
  const output = { stdout: '', stderr: '' };
  child.stdout.setEncoding('utf8').on('data', (text) => (output.stdout += text));
  child.stderr.setEncoding('utf8').on('data', (text) => onStderr((output.stderr += text), child));
  child.stdin.end(input);
  return new Promise((resolve) => child.on('close', (code) => resolve({ code, ...output })));
}

export function crestlab(line, options) {
  return node(['dist/node/cli.js', ...(Array.isArray(line) ? line : line.split(' '))], options);
}
