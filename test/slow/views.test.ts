import { expect, test } from 'vitest';
import { faultsOf, linkTo, open, press, servedPage } from '../support/browser.ts';

const site = servedPage();

test('the search for the best code finds a better order of the generators', async () => {
  const { page, errors } = await open(site.browser, linkTo(site.url, 'optimize'));
  await page.getByLabel('Generators').fill('7, 7, 5, 5');
  await page.getByLabel('Scope').selectOption({ index: 1 });
  await page.getByLabel('Entrants').fill('1');
  await page.getByLabel('Frame errors').fill('100');
  await press(page, 'Search');
  expect(await page.locator('.verdict').innerText()).toMatch(/\((7, 5|5, 7), (7, 5|5, 7)\).* dB/);
  expect(await faultsOf(page)).toEqual([]);
  expect(errors).toEqual([]);
  await page.close();
});

test('the performance view tests the adapter, races it, and writes a report', async () => {
  const { page, errors } = await open(site.browser, linkTo(site.url, 'performance'));
  await page
    .getByText('It is software, not a GPU')
    .or(page.locator('.adapter', { hasNotText: 'software' }))
    .waitFor();
  await press(page, 'Test and race');
  await page.getByText(/^Done/).waitFor({ timeout: 170_000 });
  const report = await page.getByLabel('The report').inputValue();
  expect(report).toMatch(/Self-test: ([1-9]\d*) of \1 passed/);
  for (const job of ['CCDF', 'SS-CARI', 'Search', 'Viterbi', 'Turbo'])
    expect(report).toMatch(new RegExp(`\\| ${job}.*/s .*/s .*×`));
  expect(await faultsOf(page)).toEqual([]);
  expect(errors).toEqual([]);
  await page.close();
});
