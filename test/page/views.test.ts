import { expect, test } from 'vitest';
import { run } from '../../src/index.ts';
import { faultsOf, linkTo, open, press, saved, servedPage } from '../support/browser.ts';

const site = servedPage();

test("a click on a search's rate surface sets the thresholds, and its words can be saved", async () => {
  const link = { modulation: 'bpsk', waveform: { subcarriers: 12 } };
  const { page, errors } = await open(
    site.browser,
    linkTo(site.url, 'search', { link, measure: { type: 'codebook', surface: true, best: 4 } }),
  );
  await page.getByText(/^Done/).waitFor();
  await page.locator('.picking .u-over').click({ position: { x: 200, y: 30 } });
  const note = await page.getByText(/^A word counts if/).innerText();
  await page.getByText(/^Done/).waitFor();
  const [maxParDb, maxPicrDb] = note.match(/-?[\d.]+(?= dB)/g).map(Number);
  const [{ count }] = (await run({ link, measure: { type: 'codebook', maxParDb, maxPicrDb } }, { backend: 'cpu' }))
    .curves;
  expect(count).toBeGreaterThan(0);
  expect(JSON.parse((await saved(page, 'Every word as JSON')).toString())).toMatchObject({ count, complete: true });
  expect(await faultsOf(page)).toEqual([]);
  expect(errors).toEqual([]);
  await page.close();
});

test("one click checks a paper's figure, which then opens in the workbench", async () => {
  const { page, errors } = await open(site.browser, linkTo(site.url, 'papers'));
  await page
    .getByText(/^Stored full run: Crestlab \S+ on /)
    .nth(4)
    .waitFor();
  await press(page, /^Check .* of picr2002/);
  await page.getByText(/^Done/).waitFor();
  const claims = await page.locator('.claims').innerText();
  expect(claims).toMatch(/Paper[^]*Crestlab[^]*Verdict: paper[^]*Verdict: independent[^]*agrees/);
  expect(claims).toContain(', 0 failed');
  expect(await faultsOf(page)).toEqual([]);
  const title = await page.locator('figcaption').first().innerText();
  await page.getByRole('link', { name: 'Open in the workbench' }).first().click();
  await page.locator('crestlab-workbench figcaption', { hasText: title }).waitFor();
  const opened = page.url();
  await page.goBack();
  await page.locator('crestlab-papers .picking .u-over').click({ position: { x: 200, y: 30 } });
  await page.locator('crestlab-workbench').waitFor();
  expect(page.url()).not.toBe(opened);
  expect(errors).toEqual([]);
  await page.close();
});
