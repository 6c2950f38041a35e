import { existsSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { chromium, type Browser } from 'playwright-core';
import { findChromium } from '../src/host/chromium.ts';

/** Starts the machine's Chromium, or else the packaged one, with its own libraries and fonts. */
export function launch({ webgpu = true } = {}): Promise<Browser> {
  const executablePath = findChromium();
  if (!executablePath) throw new Error('No Chrome or Chromium was found. Set CHROME_PATH.');
  const folder = dirname(executablePath);
  const packaged = existsSync(join(folder, 'fonts.conf'));
  const env = { ...process.env, ...(packaged && { LD_LIBRARY_PATH: join(folder, 'lib'), FONTCONFIG_PATH: folder }) };
  const args = webgpu ? ['--enable-unsafe-webgpu'] : ['--disable-gpu', '--disable-software-rasterizer'];
  return chromium.launch({ executablePath, env, args });
}
