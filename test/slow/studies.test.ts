import { expect, test } from 'vitest';
import { version } from '../../package.json';
import { studies } from '../../src/studies/index.ts';
import { crestlab } from '../support/command.ts';

// The manual's examples check further figures.
const SAMPLES = {
  fec2019: ['Table II'],
  csc2019: ['Table 1'],
  picr2002: [undefined],
  ce2015: ['Fig. 2.13', 'Fig. 4.7'],
  weighting: ['Fig. 11'],
};
// `npm run test:studies` sets this mode, and takes every claim.
const placesOf = (name) => (import.meta.env.MODE === 'whole' ? [undefined] : SAMPLES[name]);
const cases = studies.flatMap(({ name, claims }) =>
  placesOf(name).map((only) => [name, only ?? 'all of it', only, claims]),
);

test.each(cases)(
  '`crestlab reproduce %s --quick` fails no claim of %s',
  { timeout: 900_000 },
  async (name, _, only, claims) => {
    const { code, stdout } = await crestlab([
      'reproduce',
      name,
      '--quick',
      '--json',
      '--quiet',
      ...(only ? ['--only', only] : []),
    ]);
    const [reproduction] = JSON.parse(stdout);
    expect(reproduction.claims.filter(({ failed }) => failed)).toEqual([]);
    expect(reproduction).toMatchObject({ quick: true, environment: { crestlab: version }, counts: { failed: 0 } });
    expect(reproduction.environment.adapter).toMatch(/\w/);
    expect(reproduction.claims).toHaveLength(claims.filter(({ where }) => where === (only ?? where)).length);
    expect(code).toBe(0);
  },
);
