import blocksShader from '../../../../shaders/coding/polar/blocks.wgsl?raw';
import transformShader from '../../../../shaders/coding/polar/transform.wgsl?raw';
import { bitsFromWords, wordCount } from '../../../gpu/graph/bits.ts';
import type { Bits } from '../../../gpu/graph/nodes.ts';
import type { Program } from '../../../gpu/program.ts';
import { wgsl } from '../../../gpu/wgsl.ts';
import { crcChecks } from '../../../theory/codes/crc.ts';
import { polarTransform, type PolarCode } from '../../../theory/codes/polar.ts';
import { range } from '../../../theory/integers.ts';
import type { BitRow } from '../../frame.ts';
import { join, type Stage } from '../../stage.ts';
import { withCheckBits, withCheckBitsOnGpu } from '../check-bits.ts';
import { permuteOnGpu, ZERO_BIT } from '../interleavers.ts';
import { rateMatching } from '../rate-matching.ts';
import { decodeOnGpu } from './decoder-gpu.ts';
import { decode, type PolarDecoder } from './decoder.ts';

// From a frame's data to the bits that are sent, in one or two code blocks, and back.

/** How the input u of every block's transform is filled. */
interface Filling {
  /** The bits that are appended to the data: each block's CRC and parity checks. */
  readonly checks: readonly BitRow[];
  /** For each position of u, one of those bits or of the data's, or ZERO_BIT where it is frozen. */
  readonly origins: readonly number[];
  /** For each data bit, its position in u. */
  readonly positions: readonly number[];
}

function fillingOf(code: PolarCode, blocks: number, dataBits: number): Filling {
  const { length, crcBits, information, parityChecks } = code;
  const messageBits = information.length - crcBits;
  // Two blocks of an odd message have a 0 before it.
  const leading = blocks * messageBits - dataBits;
  const crc = crcChecks(crcBits, messageBits);
  const sumsOf = (i: number): BitRow =>
    i < messageBits ? new Uint8Array(messageBits).fill(1, i, i + 1) : crc[i - messageBits];
  const parities = parityChecks.map((own) =>
    information
      .flatMap((position, i) => (position < own && position % 5 === own % 5 ? [sumsOf(i)] : []))
      .reduce((total, sums) => total.map((bit, i) => bit ^ sums[i]), new Uint8Array(messageBits)),
  );

  const checks: BitRow[] = [];
  const origins = range(blocks * length).fill(ZERO_BIT);
  const positions = range(dataBits).map((bit) => {
    const inMessages = leading + bit;
    return Math.floor(inMessages / messageBits) * length + information[inMessages % messageBits];
  });
  positions.forEach((position, bit) => (origins[position] = bit));
  for (const block of range(blocks))
    [...crc, ...parities].forEach((sums, i) => {
      origins[block * length + [...information.slice(messageBits), ...parityChecks][i]] = dataBits + checks.length;
      checks.push(Uint8Array.from(range(dataBits), (bit) => sums[leading + bit - block * messageBits] ?? 0));
    });
  return { checks, origins, positions };
}

function transformOnGpu(bits: Bits, { length }: PolarCode, program: Program): Bits {
  const word = wgsl(transformShader, { input: bits, WORDS: length / 32 }).get('word');
  return bitsFromWords(program, 'polar transform', word, bits.rows, bits.length);
}

export function polarChain(decoder: PolarDecoder, blocks: number, dataBits: number): Stage<'data', 'bits'> {
  const { code } = decoder;
  const { checks, origins, positions } = fillingOf(code, blocks, dataBits);
  const eachBlock = (make: (first: number, end: number) => Iterable<number>): number[] =>
    range(blocks).flatMap((block) => [...make(block * code.length, (block + 1) * code.length)]);
  const inBlocks = (own: readonly number[] = []): number[] =>
    eachBlock((first) => own.map((position) => first + position));
  const selection = {
    motherBits: blocks * code.length,
    origins: inBlocks(code.selection.origins),
    known: inBlocks(code.selection.known),
  };

  const onGpu: Stage<'data', 'bits'>['gpu'] = (data, program) => {
    const input = permuteOnGpu(withCheckBitsOnGpu(data, checks, program), origins, program);
    return {
      output: permuteOnGpu(transformOnGpu(input, code, program), selection.origins, program),
      receive(soft) {
        const decoded = transformOnGpu(decodeOnGpu(program, soft, selection, decoder), code, program);
        const decided = permuteOnGpu(decoded, positions, program);
        const piece = wgsl(blocksShader, { data: decided, DATA_BITS: dataBits }).get('piece');
        return { rows: soft.rows, length: wordCount(dataBits), piece };
      },
    };
  };
  const unmatched = (rows: readonly BitRow[]): ReturnType<Stage<'data', 'bits'>['twin']> => ({
    output: rows.map((data) => {
      const checked = withCheckBits(data, checks);
      const input = Uint8Array.from(origins, (origin) => (origin === ZERO_BIT ? 0 : checked[origin]));
      return Uint8Array.from(eachBlock((first, end) => polarTransform(input.subarray(first, end))));
    }),
    receive: (soft) =>
      soft.map((llrs) => {
        const input = eachBlock((first, end) => polarTransform(decode(llrs.subarray(first, end), decoder)));
        return Uint8Array.from(positions, (position) => input[position]);
      }),
  });
  return {
    gpu: onGpu,
    twin: (rows, frame) => join(unmatched(rows), (words) => rateMatching(selection).twin(words, frame)),
  };
}
