import { expect, test } from 'vitest';
import { faultsOf, linkTo, open, press, saved, servedPage } from '../support/browser.ts';
import { throughPolynomial, tones } from '../support/signals.ts';

const site = servedPage();
const csv = (name, text) => ({ name, mimeType: 'text/csv', buffer: Buffer.from(text) });

test('the page takes an amplifier from a table, and fits one to two recordings', async () => {
  const experiment = { link: { waveform: { subcarriers: 16 } }, measure: { type: 'ccdf', symbols: 100 } };
  const { page, errors } = await open(site.browser, linkTo(site.url, 'workbench', experiment));
  await page.getByText(/^Done/).waitFor();
  await press(page, /^Amplifier/);
  await page.getByLabel('Open a table of AM/AM').setInputFiles(csv('sheet.csv', 'Pin,Pout\n-30,-10\n0,16'));
  await expect.poll(() => page.getByRole('textbox', { name: /^Output \(dBm\)/ }).inputValue()).toBe('-10, 16');

  await page.getByLabel("Recording of the amplifier's input").setInputFiles(csv('in.csv', tones(600).join('\n')));
  await page
    .getByLabel("Recording of the amplifier's output")
    .setInputFiles(csv('out.csv', throughPolynomial(tones(600)).join('\n')));
  await page.getByLabel('Taps to fit').fill('2');
  await press(page, 'Fit a model');
  await page.getByText(/^Fitted\./).waitFor();
  const { amplifier, testNmseDb } = JSON.parse((await saved(page, 'Save the model')).toString());
  expect(testNmseDb).toBeLessThan(-40);
  await press(page, 'Run');
  await page.getByText(/^Done/).waitFor();
  expect(JSON.parse((await saved(page, 'JSON')).toString()).curves[0].link.amplifier).toMatchObject(amplifier);
  expect(await faultsOf(page)).toEqual([]);
  expect(errors).toEqual([]);
  await page.close();
});
