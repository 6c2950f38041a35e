import { expect, test } from 'vitest';
import { crestlab } from '../support/command.ts';

test('doctor names the adapter and finds that it agrees with the twins', async () => {
  const { code, stdout } = await crestlab('doctor');
  expect(stdout).toMatch(/Adapter: \S+[^]*agrees with the float64 twins/);
  expect(code).toBe(0);
});
