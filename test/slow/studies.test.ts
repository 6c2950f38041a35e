import { expect, test } from 'vitest';
import { studies } from '../../src/studies/index.ts';
import { crestlab } from '../support/command.ts';

test.each(studies)(
  '`crestlab reproduce $name --quick` misses no claim',
  { timeout: 900_000 },
  async ({ name, claims }) => {
    const { code, stdout } = await crestlab(`reproduce ${name} --quick --json --quiet`);
    const [reproduction] = JSON.parse(stdout);
    expect(reproduction.claims.filter(({ verdict }) => verdict === 'MISS')).toEqual([]);
    expect(reproduction.claims).toHaveLength(claims.length);
    expect(code).toBe(0);
  },
);
