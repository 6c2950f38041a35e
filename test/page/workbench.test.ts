import { createServer } from 'vite';
import { expect, test } from 'vitest';
import { run } from '../../src/index.ts';
import { faultsOf, launch, linkTo, open, pixelsOf, press, runInPage, servedPage } from '../support/browser.ts';

const BLUE = [0x00, 0x72, 0xb2];
const SMALL = { link: { waveform: { subcarriers: 24 } }, measure: { type: 'ccdf', symbols: 1000 } };
const site = servedPage();
const openWith = (experiment = SMALL) => open(site.browser, linkTo(site.url, 'workbench', experiment));

test('the page that `npm start` serves draws a live sweep on WebGPU, in a worker, and Stop keeps the count', async () => {
  const development = await createServer({ server: { host: '127.0.0.1', port: 0 }, logLevel: 'warn' });
  await development.listen();
  try {
    const { page, errors } = await open(site.browser, development.resolvedUrls.local[0]);
    await page.getByRole('rowheader', { name: 'N = 4096' }).waitFor();
    await page.getByText(/symbols\/s · .* left/).waitFor();
    await page.getByRole('button', { name: 'Stop' }).click();
    await page.getByText(/^(Stopped|Done)/).waitFor();

    expect(await page.locator('.adapter').innerText()).toMatch(/^WebGPU · \S+/);
    expect(await page.getByRole('row', { name: /N = 64/ }).innerText()).toMatch(/8\.[56]\d \[8\.\d\d, 8\.\d\d\]/);
    const closedForms = page.getByRole('button', { name: /^Theory/ });
    expect([await closedForms.count(), await closedForms.and(page.locator('[aria-pressed=true]')).count()]).toEqual([
      3, 1,
    ]);
    expect(await pixelsOf(page, BLUE)).toBeGreaterThan(300);
    expect(page.workers()).toHaveLength(1);
    expect(await faultsOf(page)).toEqual([]);
    expect(errors).toEqual([]);
    await page.close();
  } finally {
    await development.close();
  }
});

test("the built page gives the twin's levels, and shows a user's text as text", async () => {
  const { page, errors } = await openWith();
  const experiment = {
    title: '<img src=x>',
    link: { modulation: '16qam', waveform: { subcarriers: 24 } },
    measure: { type: 'ccdf', symbols: 3000, probabilities: [0.1] },
    curves: [{ label: '<b>mine</b>' }],
  };
  await runInPage(page, experiment);
  const [{ db }] = (await run(experiment, { backend: 'cpu' })).curves[0].levels;
  const shown = await page.getByRole('row', { name: '<b>mine</b>' }).getByRole('cell').first().innerText();
  expect(Math.abs(parseFloat(shown) - db)).toBeLessThan(0.011);
  expect(await page.locator('main img, main b').count()).toBe(0);
  expect(errors).toEqual([]);
  await page.close();
});

test('the form refuses a bad value in place, and runs a good one', async () => {
  const { page } = await openWith();
  const subcarriers = page.getByLabel('Subcarriers', { exact: true });
  await subcarriers.fill('16, 1');
  await subcarriers.press('Enter');
  expect(await page.getByRole('alert').innerText()).toMatch(/1 is not a whole number.* The nearest is 2/);
  await subcarriers.fill('16, 24');
  await subcarriers.press('Enter');
  await page.getByRole('rowheader', { name: 'N = 24' }).waitFor();
  expect(await page.getByRole('alert').count()).toBe(0);
  await page.close();
});

test('without WebGPU the page runs on the cpu backend, and says how to get the GPU', async () => {
  const plain = await launch({ webgpu: false });
  try {
    const { page } = await open(plain, site.url);
    await page.getByRole('rowheader', { name: 'N = 64' }).waitFor();
    expect(await page.locator('.notice').innerText()).toMatch(/No WebGPU adapter was found.*cpu backend.*Chrome/);
  } finally {
    await plain.close();
  }
});

test('the page draws a BER curve beside its closed form', async () => {
  const { page, errors } = await openWith();
  await runInPage(page, {
    title: 'Errors',
    link: { waveform: 'none' },
    measure: { type: 'ber', snrDb: [0, 4, 30], maxFrames: 100 },
  });
  expect(await page.locator('.legend').first().innerText()).toMatch(/Closed form/);
  expect(await page.getByRole('row', { name: /30\.00/ }).innerText()).toMatch(/< 3\.62e-2/);
  expect(await pixelsOf(page, BLUE)).toBeGreaterThan(300);
  expect(errors).toEqual([]);
  await page.close();
});

test('the form adds and removes a reduction method', async () => {
  const { page, errors } = await openWith();
  await press(page, /^Reduction/);
  await page.getByRole('combobox', { name: 'Reduction' }).selectOption('mu-law');
  await page.getByLabel('Peak ratio').waitFor();
  await page.getByLabel('Then').selectOption('ss-cari');
  expect(await page.getByRole('alert').innerText()).toMatch(/two antennas/);
  await page.getByLabel('Then').first().selectOption('none');
  await page.getByRole('combobox', { name: 'Reduction' }).selectOption('none');
  expect(await page.getByLabel('Peak ratio').count()).toBe(0);
  expect(await page.getByRole('alert').count()).toBe(0);
  expect(errors).toEqual([]);
  await page.close();
});
