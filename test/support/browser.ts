import { existsSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { chromium } from 'playwright-core';
import { findChromium } from '../../src/host/chromium.ts';

/** Starts the machine's Chromium, or else the packaged one, with its own libraries and fonts. */
export function launch({ webgpu = true } = {}) {
  const executablePath = findChromium();
  if (!executablePath) throw new Error('No Chrome or Chromium was found. Set CHROME_PATH.');
  const folder = dirname(executablePath);
  const packaged = existsSync(join(folder, 'fonts.conf'));
  const env = { ...process.env, ...(packaged && { LD_LIBRARY_PATH: join(folder, 'lib'), FONTCONFIG_PATH: folder }) };
  const args = webgpu ? ['--enable-unsafe-webgpu'] : ['--disable-gpu', '--disable-software-rasterizer'];
  return chromium.launch({ executablePath, env, args });
}

/** Opens a page, and collects what it reports as errors. */
export async function open(browser, url, options = {}) {
  const page = await browser.newPage({ viewport: { width: 1360, height: 900 }, ...options });
  const errors = [];
  page.on('pageerror', (error) => errors.push(error.message));
  page.on('console', (message) => message.type() === 'error' && errors.push(message.text()));
  page.setDefaultTimeout(45_000);
  await page.goto(url);
  return { page, errors };
}

/** Runs an experiment through the page's JSON view. */
export async function runInPage(page, experiment) {
  const source = page.getByRole('textbox', { name: 'The experiment as JSON' });
  if (!(await source.isVisible())) await page.getByText('The experiment as JSON').click();
  await source.fill(JSON.stringify(experiment));
  await page.getByRole('button', { name: 'Run' }).click();
  await page.locator('figcaption', { hasText: experiment.title }).first().waitFor();
  await page.getByText(/^Done/).waitFor();
}

/** How many pixels of the first plot have a colour, given as [red, green, blue]. */
export function pixelsOf(page, colour) {
  return page
    .locator('canvas')
    .first()
    .evaluate((canvas, wanted) => {
      const { data } = canvas.getContext('2d').getImageData(0, 0, canvas.width, canvas.height);
      return data.filter(
        (_, i) => i % 4 === 0 && data[i + 3] > 200 && wanted.every((part, j) => Math.abs(data[i + j] - part) < 8),
      ).length;
    }, colour);
}
