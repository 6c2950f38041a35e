import { evmLimitDb } from '../../blocks/limits.ts';
import type { Link } from '../../blocks/link.ts';
import { listed } from '../../options/phrases.ts';

/** What a transmitter must meet. A limit that is absent does not apply. */
export interface Limits {
  readonly maxEvmDb?: number;
  readonly minAclrDb?: number;
  /** The name of a spectral mask. */
  readonly mask?: string;
}

/** The limits of a link's preset, for its modulation and code rate. */
export function standardLimits({ standard, settings, code }: Link): Limits | undefined {
  if (!standard) return undefined;
  const maxEvmDb = evmLimitDb(standard, settings.modulation.type, code.dataBits / code.codedBits);
  return { maxEvmDb, minAclrDb: standard.aclr?.db, mask: standard.mask?.name };
}

/** Such as "an EVM of -25 dB and the 802.11a mask". */
export function limitsText({ maxEvmDb, minAclrDb, mask }: Limits): string {
  const rounded = (db: number): number => Number(db.toFixed(2));
  const parts = [
    maxEvmDb !== undefined && `an EVM of ${rounded(maxEvmDb)} dB`,
    minAclrDb !== undefined && `an ACLR of ${rounded(minAclrDb)} dB`,
    mask !== undefined && `the ${mask} mask`,
  ];
  return listed(
    parts.filter((part) => part !== false),
    'and',
  );
}
