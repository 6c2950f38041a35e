import { execSync } from 'node:child_process';
import { resolve } from 'node:path';
import { findChromium } from '../../src/host/chromium.ts';

export default function setup() {
  // Remembered plans and an unpacked Chromium go here, not among the user's own.
  process.env.XDG_CACHE_HOME = resolve('node_modules/.cache/tests');
  findChromium();
  execSync('npx vite build --logLevel warn', { stdio: 'inherit', env: { ...process.env, NODE_ENV: 'production' } });
}
