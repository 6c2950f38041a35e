import { refuse, within } from '../../../options/errors.ts';
import { flag, integer, longText } from '../../../options/fields.ts';
import { listed, nearest } from '../../../options/phrases.ts';
import {
  mostBlockBits,
  nrRateMatched,
  usualBaseGraph,
  WIFI_LENGTHS,
  WIFI_RATES,
  wifiCode,
  type BaseGraph,
} from '../../../theory/codes/ldpc/standards.ts';
import { greedyLayers, systematic } from '../../../theory/codes/ldpc/systematic.ts';
import { transportCrcBits } from '../../../theory/codes/transport-block.ts';
import { neighbours } from '../../../theory/integers.ts';
import { withCheckBits, withCheckBitsOnGpu } from '../check-bits.ts';
import { defineCode } from '../code.ts';
import { crcOn } from '../crc.ts';
import { matchedSizes, rateOption, redundancyVersionOption, sizeOptions } from '../sizes.ts';
import { parseMatrix } from './base-matrix.ts';
import { decoderOptions, ldpcCode, quasiCyclic } from './ldpc-code.ts';

const LEAST_NR_BITS = 12;

export const nrLdpc = defineCode({
  type: 'nr-ldpc',
  help: "One code block of 5G NR's LDPC code, with its rate matching",
  options: {
    ...sizeOptions,
    baseGraph: integer(1, 2)
      .optional()
      .describe("NR's base graph. By default the standard's choice for the size and rate"),
    redundancyVersion: redundancyVersionOption.optional(),
    bufferBits: integer(1, 2 ** 15)
      .optional()
      .describe('The length Ncb of a limited circular buffer. By default it is whole'),
    bitInterleaver: flag().default(true).describe("NR's bit interleaver, for the link's modulation"),
    crc: flag().default(false).describe("Add a transport block's CRC, of 16 or 24 bits, to the information bits"),
    ...decoderOptions,
  },
  build(options, { symbolBits, modulation }) {
    const { redundancyVersion = 0, bufferBits, crc } = options;
    const unit = options.bitInterleaver ? modulation.constellation.bitsPerPoint : 1;
    const given = options.baseGraph as BaseGraph | undefined;
    const most = mostBlockBits(given ?? 1) - (crc ? (given === 2 ? 16 : 24) : 0);
    const { frameBits, codedBits } = matchedSizes(options, { symbolBits, unit, limits: [LEAST_NR_BITS, most] });
    const crcBits = transportCrcBits(frameBits);
    const blockBits = frameBits + (crc ? crcBits : 0);
    const isLegal = (bits: number): boolean => bits >= blockBits && bits % unit === 0;
    if (!isLegal(codedBits))
      refuse(
        'codedBits',
        `${codedBits} is not ${unit > 1 ? `a multiple of the ${unit} bits of a point, and ` : ''}at least the ${blockBits} bits of the block. ${nearest(neighbours(codedBits, blockBits, Infinity, isLegal))}`,
      );
    if (bufferBits !== undefined && bufferBits < blockBits)
      refuse('bufferBits', `${bufferBits} is less than the ${blockBits} bits of the block. ${nearest([blockBits])}`);

    const baseGraph = given ?? usualBaseGraph(frameBits, frameBits / codedBits);
    const name = `NR LDPC(${codedBits}, ${frameBits})`;
    return ldpcCode(
      { name, dataBits: frameBits, codedBits, derived: { frameBits, codedBits, baseGraph, redundancyVersion } },
      options,
      () => {
        const matching = { blockBits, codedBits, redundancyVersion, bufferBits, interleaverRows: unit };
        const { code, selection } = nrRateMatched(baseGraph, matching);
        return { ...quasiCyclic(code, crc ? crcOn(frameBits, crcBits) : undefined), selection };
      },
    );
  },
});

export const wifiLdpc = defineCode({
  type: 'wifi-ldpc',
  help: 'The LDPC codes of 802.11n, ac and ax',
  options: {
    length: integer(1, 2 ** 16)
      .default(1944)
      .describe('Coded bits in a frame: 648, 1296 or 1944'),
    rate: rateOption,
    ...decoderOptions,
  },
  build(options) {
    const { length, rate: given = WIFI_RATES['1/2'] } = options;
    if (!WIFI_LENGTHS.includes(length))
      refuse(
        'length',
        `Wi-Fi has no code of ${length} bits. ${nearest(neighbours(length, 1, 2 ** 16, (bits) => WIFI_LENGTHS.includes(bits)))}`,
      );
    // A rate may be typed to two decimals.
    const [fraction, rate] =
      Object.entries(WIFI_RATES).find(([, own]) => Math.abs(own - given) < 0.005) ??
      refuse('rate', `Wi-Fi has no code of rate ${given}. Use ${listed(Object.keys(WIFI_RATES), 'or')}.`);
    const dataBits = Math.round(length * rate);
    const name = `Wi-Fi LDPC(${length}, ${dataBits})`;
    return ldpcCode({ name, dataBits, codedBits: length, derived: { rate } }, options, () =>
      quasiCyclic(wifiCode(length, fraction)),
    );
  },
});

export const ldpc = defineCode({
  type: 'ldpc',
  help: 'An LDPC code with your own parity-check matrix',
  options: {
    alist: longText(2 ** 21).describe('The text of an alist or .qc file. The command reads one with --alist-from'),
    ...decoderOptions,
  },
  build(options) {
    const matrix = within('alist', () => parseMatrix(options.alist));
    const { length } = matrix;
    const { dataBits, positions, parities } = systematic(matrix);
    if (dataBits === 0 || dataBits === length)
      refuse(
        'alist',
        `the matrix has ${length} columns and the rank ${length - dataBits}. Give one whose rank lies between 0 and that.`,
      );
    const origins = matrix.sent?.map((bit) => positions[bit]) ?? positions;
    const codedBits = origins.length;
    if (codedBits < dataBits)
      refuse('alist', `the puncturing leaves ${codedBits} bits for ${dataBits} of data. Puncture fewer columns.`);
    return ldpcCode({ name: `LDPC(${codedBits}, ${dataBits})`, dataBits, codedBits }, options, () => {
      const checks = parities();
      return {
        layers: greedyLayers(matrix.checks.map((check) => check.map((bit) => positions[bit]))),
        selection:
          matrix.sent || positions.some((position, i) => position !== i) ? { motherBits: length, origins } : undefined,
        encode: (data) => withCheckBits(data, checks),
        encodeOnGpu: (data, program) => withCheckBitsOnGpu(data, checks, program),
      };
    });
  },
});
