import { expect, test } from 'vitest';
import { range } from '../../src/theory/integers.ts';
import { faultsOf, linkTo, open, press, servedPage } from '../support/browser.ts';
import { savedResult, status } from '../support/page.ts';
import { npy, numbers } from '../support/recording-files.ts';

const site = servedPage();

test('the page takes a matrix from a file, says what is wrong with another, and keeps the matrix in the result', async () => {
  const experiment = {
    link: { waveform: { subcarriers: 64 }, reduction: 'precoding' },
    measure: { type: 'ccdf', symbols: 100 },
  };
  const matrix = range(64).map((k) => range(48).map((n) => Number(k % 48 === n)));
  const { page, errors } = await open(site.browser, linkTo(site.url, 'workbench', experiment));
  const give = (name, buffer) =>
    page.getByLabel('Open the matrix from a file').setInputFiles({ name, mimeType: '', buffer });
  await status(page, /^Done/);
  await press(page, /^Reduction/);
  await give('P.csv', Buffer.from('1,2\n3,x\n'));
  await page.getByText(/"x" is no finite number/).waitFor();
  await give('P.npy', npy('<f8', '64, 48', numbers('f64', matrix.flat())));
  await page.getByRole('button', { name: 'Clear' }).waitFor();
  await press(page, 'Run');
  await page.getByText('25.0%').waitFor();
  expect((await savedResult(page)).curves[0].link.reduction[0].matrix).toEqual(matrix);
  expect(await faultsOf(page)).toEqual([]);
  expect(errors).toEqual([]);
  await page.close();
});
