import { expect, test } from 'vitest';
import { faultsOf, linkTo, open, press, saved, servedPage } from '../support/browser.ts';
import { savedResult, status, type } from '../support/page.ts';

const site = servedPage();

test('the search for the best code finds a better order of the generators', async () => {
  const { page, errors } = await open(site.browser, linkTo(site.url, 'optimize'));
  await page.getByLabel('Generators').fill('7, 7, 5, 5');
  await page.getByLabel('Scope').selectOption({ index: 1 });
  await page.getByLabel('Entrants').fill('1');
  await page.getByLabel('Frame errors').fill('100');
  await press(page, 'Search');
  await page.locator('canvas').first().waitFor();
  await press(page, 'Stop');
  await status(page, /^Stopped/);
  await press(page, 'Continue');
  await status(page, /^Done/);
  expect(await page.locator('.verdict').innerText()).toMatch(/\((7, 5|5, 7), (7, 5|5, 7)\).* dB/);
  expect(await faultsOf(page)).toEqual([]);
  await page.reload();
  const [winner] = /\(.*?\)/.exec(await page.locator('.verdict').innerText());
  await press(page, 'Open in the workbench');
  await page.getByLabel('Label of curve 2').waitFor();
  expect(await page.getByLabel('Label of curve 2').inputValue()).toBe(winner);
  await page.goBack();
  await type(page, 'Generators', winner);
  await status(page, 'Out of date');
  expect(await page.getByRole('alert').count()).toBe(0);
  expect(errors).toEqual([]);
  await page.close();
});

test('the performance view starts by itself, sets its rates beside those of C, and saves a card and a report', async () => {
  const { page, errors } = await open(site.browser, linkTo(site.url, 'performance'));
  await page.locator('.counters dd', { hasText: /\d,\d{3}/ }).waitFor();
  await page
    .getByRole('row', { name: /^CCDF, N = 256/ })
    .getByText('×')
    .waitFor();
  await press(page, 'Stop');
  expect((await saved(page, 'Report as text')).toString()).toMatch(/0 of 9 passed, and 9 did not run/);
  await press(page, 'Continue');
  await page.getByText(/^Done/).waitFor({ timeout: 170_000 });
  const report = (await saved(page, 'Report as text')).toString();
  expect(report).toMatch(/Self-test: ([1-9]\d*) of \1 passed/);
  expect(report).toMatch(
    /\| CCDF, N = 256 \| \S+ symbols\/s \| [\d.]+ \| 1\.1M symbols\/s \| [\d.]+× \| 513M symbols\/s[^]*AMD EPYC.*H200/,
  );
  for (const job of ['SS-CARI', 'Search', 'Viterbi', 'Turbo']) expect(report).toMatch(new RegExp(`\\| ${job}.*/s `));
  expect((await saved(page, 'Card as PNG')).subarray(1, 4).toString()).toBe('PNG');
  expect(await faultsOf(page)).toEqual([]);
  expect(errors).toEqual([]);
  await page.close();
});

test('a question of the gallery runs from the keyboard, and the form folds what is seldom changed', async () => {
  const { page, errors } = await open(site.browser, linkTo(site.url, 'examples'));
  expect(await faultsOf(page)).toEqual([]);
  await page.getByRole('button', { name: /What is in my recording/ }).press('Enter');
  await page.getByText(/^Done/).waitFor({ timeout: 120_000 });
  await page.getByText(/^The recording has 320,000 samples/).waitFor();
  expect((await savedResult(page)).curves[0].perSymbol.levels.length).toBeGreaterThan(0);

  await page.goto(linkTo(site.url, 'workbench', { link: { waveform: { subcarriers: 8 } }, measure: { symbols: 10 } }));
  await press(page, /^Waveform/);
  expect([await page.getByLabel('Cyclic prefix').isVisible(), await page.getByLabel('DC null').isVisible()]).toEqual([
    true,
    false,
  ]);
  await page.getByText('More options').press('Enter');
  expect(await page.getByLabel('DC width').count()).toBe(0);
  await page.getByLabel('DC null').check();
  await page.getByLabel('DC width').waitFor();
  expect(errors).toEqual([]);
  await page.close();
});
