import shader from '../../../../shaders/coding/code-blocks.wgsl?raw';
import { bitsFromWords, wordCount } from '../../../gpu/graph/bits.ts';
import type { Bits } from '../../../gpu/graph/nodes.ts';
import { wgsl, type Declaration } from '../../../gpu/wgsl.ts';
import { refuse } from '../../../options/errors.ts';
import { integer } from '../../../options/fields.ts';
import { prominence } from '../../../options/prominence.ts';
import { CODE_BLOCK_POLYNOMIAL } from '../../../theory/codes/crc.ts';
import { nrRateMatched } from '../../../theory/codes/ldpc/standards.ts';
import {
  BLOCK_CRC_BITS,
  codeBlockCount,
  codedBitsOfBlocks,
  MCS_TABLE,
  transportBaseGraph,
  transportBlockSize,
  transportCrcBits,
} from '../../../theory/codes/transport-block.ts';
import { range } from '../../../theory/integers.ts';
import { SLOT_SYMBOLS } from '../../dmrs.ts';
import type { BitRow } from '../../frame.ts';
import type { Decisions, Stage } from '../../stage.ts';
import { defineCode } from '../code.ts';
import { crcOn } from '../crc.ts';
import { rateOption } from '../sizes.ts';
import { decoderOptions, ldpcCode, quasiCyclic, type MotherCode, type Segmentation } from './ldpc-code.ts';

/** The highest code rate, with the CRC, that NR decodes. */
const MOST_RATE = 0.95;
const MODULATIONS: Readonly<Record<number, string>> = { 2: 'qpsk', 4: '16qam', 6: '64qam' };

const mcsOption = integer(0, MCS_TABLE.length - 1);

/** The modulation of an MCS index as it is written, if that is one. */
export function modulationOfMcs(written: unknown): string | undefined {
  const index = mcsOption.safeParse(written).data;
  return index === undefined ? undefined : MODULATIONS[MCS_TABLE[index].bitsPerPoint];
}

const options = {
  mcs: mcsOption
    .optional()
    .describe(
      "The MCS index of TS 38.214, table 6.1.4.1-1. It sets the block's size, and the modulation unless that is given. Give this or the rate, which is by default 1/2",
    )
    .register(prominence, { leading: true }),
  rate: rateOption,
  ...decoderOptions,
};

/** From a transport block with its CRC to its code blocks, and from their mother codewords to one row. */
function segmentation(size: number, blocks: number, motherBits: number): Segmentation {
  const crc = crcOn(size, transportCrcBits(size));
  const blockBits = (size + transportCrcBits(size)) / blocks;
  const stride = 32 * wordCount(motherBits);
  const sizes = { BLOCKS: blocks, BLOCK_BITS: blockBits, DATA_BITS: size, WORDS: stride / 32 };
  const gathered = ({ rows, length, piece, earlier }: Decisions): Decisions => ({
    rows: rows / blocks,
    length: length * blocks,
    piece: wgsl(shader, { ...sizes, PIECES: length, blockPiece: piece }).get('piece'),
    earlier: earlier?.map(gathered),
  });
  const inGroups = <Row>(rows: readonly Row[]): Row[][] =>
    range(rows.length / blocks).map((group) => rows.slice(group * blocks, (group + 1) * blocks));
  const joinedData = (rows: readonly BitRow[]): BitRow[] =>
    inGroups(rows).map((own) => Uint8Array.from(own.flatMap((row) => [...row])).subarray(0, size));
  const around = (inner: Stage<'data', 'bits'>): Stage<'data', 'bits'> => ({
    gpu(data, program) {
      const wordsOf = (bits: Bits, name: string): Declaration => wgsl(shader, { ...sizes, source: bits }).get(name);
      const cut = bitsFromWords(
        program,
        'segment',
        wordsOf(crc.gpu(data, program), 'segmented'),
        data.rows * blocks,
        blockBits,
      );
      const { output, receive } = inner.gpu(cut, program);
      return {
        output: bitsFromWords(program, 'concatenate', wordsOf(output, 'joined'), data.rows, blocks * stride),
        receive: ({ llr: joinedLlr }) =>
          gathered(
            receive({ rows: cut.rows, length: motherBits, llr: wgsl(shader, { ...sizes, joinedLlr }).get('llr') }),
          ),
      };
    },
    twin(rows, frame) {
      const cut = rows
        .map(crc.twin)
        .flatMap((row) => range(blocks).map((block) => row.slice(block * blockBits, (block + 1) * blockBits)));
      const { output, receive } = inner.twin(cut, frame);
      return {
        output: inGroups(output).map((words) => {
          const joined = new Uint8Array(blocks * stride);
          words.forEach((word, block) => joined.set(word, block * stride));
          return joined;
        }),
        receive(soft) {
          const decided = receive(
            soft.flatMap((llrs) =>
              range(blocks).map((block) => llrs.slice(block * stride, block * stride + motherBits)),
            ),
          );
          return Object.assign(joinedData(decided), { earlier: decided.earlier?.map(joinedData) });
        },
      };
    },
  });
  return { blocks, blockBits, around };
}

function motherCodeOf(size: number, codedBits: number, rate: number, bitsPerPoint: number): MotherCode {
  const graph = transportBaseGraph(size, rate);
  const blocks = codeBlockCount(size, graph);
  const dataBits = (size + transportCrcBits(size)) / blocks;
  const blockBits = dataBits + (blocks > 1 ? BLOCK_CRC_BITS : 0);
  const matchedTo = (sent: number): ReturnType<typeof nrRateMatched> =>
    nrRateMatched(graph, { blockBits, codedBits: sent, redundancyVersion: 0, interleaverRows: bitsPerPoint });
  const lengths = codedBitsOfBlocks(codedBits, blocks, bitsPerPoint);
  const [shortest, longest] = [lengths[0], lengths[blocks - 1]].map(matchedTo);
  const {
    code,
    selection: { motherBits },
  } = longest;
  const stride = 32 * wordCount(motherBits);
  const inEachBlock = (part: 'origins' | 'known'): number[] =>
    lengths.flatMap((length, block) =>
      ((length === lengths[0] ? shortest : longest).selection[part] ?? []).map((position) => block * stride + position),
    );
  return {
    ...quasiCyclic(code, blocks > 1 ? crcOn(dataBits, BLOCK_CRC_BITS, CODE_BLOCK_POLYNOMIAL) : undefined),
    segmentation: segmentation(size, blocks, motherBits),
    selection: { motherBits: blocks * stride, origins: inEachBlock('origins'), known: inEachBlock('known') },
  };
}

export const nrTransportBlock = defineCode({
  type: 'nr-transport-block',
  help: "A transport block of NR's uplink that fills a slot: CRCs, as many LDPC code blocks as it takes, and rate matching",
  options,
  build(given, { symbolBits, modulation, grid, dmrs }) {
    if (!grid) refuse('', 'a transport block fills a slot of subcarriers, and link.waveform is "none". Use "ofdm".');
    const { bitsPerPoint } = modulation.constellation;
    if (given.mcs !== undefined && given.rate !== undefined)
      refuse('rate', `${given.rate} is given as well as an MCS, which has its own. Remove one.`);
    const mcs = given.mcs === undefined ? { bitsPerPoint, rate: given.rate ?? 1 / 2 } : MCS_TABLE[given.mcs];
    const symbols = SLOT_SYMBOLS - (dmrs?.pilots.length ?? 0);
    // The size follows from all the subcarriers in use, so that extension and reserved tones raise the code rate.
    const [dataBits, codedBits] = [transportBlockSize(grid.subcarriers, symbols, mcs), symbols * symbolBits];
    const rate = (dataBits + transportCrcBits(dataBits)) / codedBits;
    if (rate > MOST_RATE)
      refuse(
        given.mcs === undefined ? 'rate' : 'mcs',
        `a block of ${dataBits} bits in this link's ${codedBits} has the rate ${rate.toFixed(2)}, and the limit is ${MOST_RATE}. Lower it, or use a larger constellation.`,
      );
    const code = ldpcCode({ name: `NR transport block (${codedBits}, ${dataBits})`, dataBits, codedBits }, given, () =>
      motherCodeOf(dataBits, codedBits, mcs.rate, bitsPerPoint),
    );
    return { ...code, fixedPayload: true };
  },
});
