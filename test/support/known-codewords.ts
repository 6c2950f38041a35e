// Known answers of the LDPC and polar codes. A codeword is given by its CRC-24A.

import { range } from '../../src/theory/integers.ts';

/**
 * A code, a modulation, the data in hex, and the bits that are sent. srsRAN 4G and python_5gtoolbox both give these
 * from 3GPP TS 38.212. They cover filler bits, all redundancy versions, puncturing, shortening, repetition and parity checks.
 */
export const NR_WORDS = [
  [
    { type: 'nr-ldpc', frameBits: 720, codedBits: 3600, baseGraph: 2, redundancyVersion: 0 },
    'bpsk',
    '69c030179ce60df034002949042f25e16828f558ce67df3c100a8afe6a328c006f37030356cc6ecea89fc70f0fee977a7b85' +
      '79d933b50b2a8c515e73491a1f5bb5a12e988a63fe1e7091d2881bfc72a5a10348ca126014d48810',
    0x8a6e90,
  ],
  [
    { type: 'nr-ldpc', frameBits: 64, codedBits: 128, baseGraph: 2, redundancyVersion: 0 },
    'bpsk',
    'b8d1d0ee8a2f91e8',
    0x3bcf40,
  ],
  [
    { type: 'nr-ldpc', frameBits: 500, codedBits: 1000, baseGraph: 2, redundancyVersion: 0 },
    'qpsk',
    'bc81753d3e86a09c0c7c2747213e9116913b43bb533c908d7308e25f18995fca7f638e182009b1cc6c78d2c17955e7106273' +
      'a4bb9947feecd0966372478510',
    0x33033d,
  ],
  [
    { type: 'nr-ldpc', frameBits: 568, codedBits: 1200, baseGraph: 2, redundancyVersion: 1 },
    '16qam',
    'a426ba55d132072aea493424240bea0c2cd00a7a4ba2ec6c329decae9c2d19d99c1324493e476313be61aaba767a6cd817ba' +
      '3749b891fb4be195c9a371bb3e3b2c5c0b024ac0fd',
    0x57a537,
  ],
  [
    { type: 'nr-ldpc', frameBits: 40, codedBits: 840, baseGraph: 2, redundancyVersion: 0 },
    'qpsk',
    'bbd3557f36',
    0x76fa86,
  ],
  [
    { type: 'nr-ldpc', frameBits: 200, codedBits: 900, baseGraph: 2, redundancyVersion: 3 },
    '64qam',
    '068d0afd6c06f195ac2f2f8e937dd1ea4990ede2c2ebfb9356',
    0x089ae7,
  ],
  [
    { type: 'nr-ldpc', frameBits: 352, codedBits: 1056, baseGraph: 1, redundancyVersion: 0 },
    'bpsk',
    'ed9aac360920708e51ca86b4cbb29c4cf54eef874fe638cd8a86626fabad459049631b40a69e449689c094b7',
    0xafc0ea,
  ],
  [
    { type: 'nr-ldpc', frameBits: 1000, codedBits: 1500, baseGraph: 1, redundancyVersion: 1 },
    '64qam',
    '924d4a594021a1e8f95b946b5412e5c19cd5475c953238120be432654c97e8cedab5af298fc478842ae81e070ab8968701a2' +
      'bf09afdee5f27e4669ec76dda84a76dc97f395372a80aa84a09c97084aa23e5256cb29bc293bf93bda62271aac796310ac98' +
      '4073e5b86aeb1c4ca402f84cd12fd192b9776b38703758751f',
    0x23014d,
  ],
  [
    { type: 'nr-ldpc', frameBits: 300, codedBits: 1400, baseGraph: 1, redundancyVersion: 2 },
    '16qam',
    '2d85ce57189e09dcc478ddb2562e0a00284ce89bf316ccde305a9c1effea9145ffcc13d6ff60',
    0x6003df,
  ],
  [
    { type: 'nr-ldpc', frameBits: 600, codedBits: 1000, baseGraph: 1, redundancyVersion: 3, bufferBits: 1400 },
    'qpsk',
    '60de6cbea9664d90557bd9bd7d51f32d76c0f0b700fa4a62dd0d0ae51c5427c2ad85482c6ec43891cd54ba0341dfc535b377' +
      'a891f1347792420ec430b4ba053d24622994b94aa9bf212c08',
    0xc20ec4,
  ],
  [
    { type: 'nr-ldpc', frameBits: 552, codedBits: 4800, crc: true },
    'qpsk',
    '66b58c54a41e482acdca00fd0ce2f90bcdf10ace383a9860e791c9685c6b7d69c9f6b0a61a58db3d68cf82d000e5f27ef807' +
      'ffc5a93b83980fda2eb4f707729cd3fd8426a4',
    0x993523,
  ],
  [{ type: 'nr-polar', frameBits: 64, codedBits: 128 }, 'bpsk', 'c254758f48746cb1', 0x7c1612],
  [{ type: 'nr-polar', frameBits: 30, codedBits: 45 }, 'bpsk', 'd9da7be8', 0xc49184],
  [{ type: 'nr-polar', frameBits: 32, codedBits: 70 }, 'bpsk', '33214938', 0x834fc5],
  [{ type: 'nr-polar', frameBits: 28, codedBits: 70 }, 'bpsk', 'd9da7be0', 0x22144f],
  [
    { type: 'nr-polar', frameBits: 400, codedBits: 1023 },
    'bpsk',
    '6e42a6e03480a6883d8effd967d6be3cce1a8e625ad3da5e9b52486650e0c248de8f8419aa7fe3cb307b680cf6099e394418',
    0xb6b19a,
  ],
  [{ type: 'nr-polar', frameBits: 70, codedBits: 200 }, 'bpsk', 'a2b2aaf434905af7b8', 0x1f51b1],
  [{ type: 'nr-polar', frameBits: 50, codedBits: 160 }, 'bpsk', '6fae3ecee78900', 0x72e0f1],
  [{ type: 'nr-polar', frameBits: 97, codedBits: 385 }, 'bpsk', '4a758d60d439de35252e72db80', 0x3e7aba],
  [{ type: 'nr-polar', frameBits: 20, codedBits: 600 }, 'bpsk', 'a6ec90', 0x7df17a],
  [{ type: 'nr-polar', frameBits: 14, codedBits: 60 }, 'bpsk', 'a1ec', 0xaff6c3],
  [{ type: 'nr-polar', frameBits: 16, codedBits: 240 }, 'bpsk', 'ea12', 0x35d091],
];

/** For each lifting size, the words of base graphs 1 and 2 for `pseudoRandomBits`, as srsRAN 4G gives them. */
// prettier-ignore
export const LIFTED_WORDS = [
  [2, 0x529344, 0x7280a9], [3, 0x11b3f8, 0x1dc237], [4, 0x1934f2, 0x0a0674], [5, 0x6ea539, 0x1dfaa4],
  [6, 0x258ca7, 0x370c25], [7, 0x8119cd, 0x83c80c], [8, 0x30f8a2, 0xe7c1d8], [9, 0xbace0d, 0x445989],
  [10, 0x24345d, 0xf15cee], [11, 0x2655be, 0x9b4c15], [12, 0xa9535c, 0x1a9937], [13, 0x98a6fc, 0x46a0a2],
  [14, 0x87ead5, 0xaf48eb], [15, 0x0e85b4, 0x420500], [16, 0x16f9bd, 0xa981e7], [18, 0x58bed5, 0xe0d991],
  [20, 0x26f39f, 0xaa6f93], [22, 0x740ed7, 0xdb9c17], [24, 0x4e80c7, 0xdf757c], [26, 0x5feb02, 0x2076db],
  [28, 0xa138b7, 0xb2c018], [30, 0x0363aa, 0xd960a9], [32, 0xbd6f8e, 0x8a6b71], [36, 0x270f40, 0xe02b2a],
  [40, 0xca7147, 0xf86fb1], [44, 0x58d998, 0x9dcc4d], [48, 0xce1ab2, 0x7f8d67], [52, 0x916961, 0x704215],
  [56, 0x42e826, 0x33a05d], [60, 0x2807b8, 0xe5c502], [64, 0x700558, 0x40e578], [72, 0xbc9c38, 0x9a3b79],
  [80, 0x6ee010, 0xb4b9f3], [88, 0x36e379, 0x6e0cc0], [96, 0x9965d9, 0x68cc37], [104, 0x926ac1, 0x08ae63],
  [112, 0xa55cea, 0xe4b60e], [120, 0x48f06a, 0xa66ff3], [128, 0x7aad09, 0xeb1346], [144, 0xa08da6, 0xb6ded7],
  [160, 0x5c3c9c, 0x0202a6], [176, 0x014144, 0x946265], [192, 0xc6defa, 0xda5fd0], [208, 0xff9839, 0x4c6d9b],
  [224, 0x2ae09c, 0xa8ffbc], [240, 0x9dd8ab, 0xce626e], [256, 0xb1a7a2, 0xada52c], [288, 0x9f4c05, 0x257020],
  [320, 0xa131de, 0x78ab66], [352, 0x0df711, 0x13ce65], [384, 0xab07ad, 0xed414e],
];

/** The length and rate of each Wi-Fi code, and its parity bits for `pseudoRandomBits`, from the matrices of IEEE Std 802.11. */
// prettier-ignore
export const WIFI_PARITIES = [
  [648, '1/2', 0xe1ad95], [648, '2/3', 0xb89e7e], [648, '3/4', 0xe96068], [648, '5/6', 0xc2c199],
  [1296, '1/2', 0xe78708], [1296, '2/3', 0x16bf05], [1296, '3/4', 0x1092c9], [1296, '5/6', 0x0d636f],
  [1944, '1/2', 0x48668d], [1944, '2/3', 0x5f0752], [1944, '3/4', 0x50f8b3], [1944, '5/6', 0x0f7af6],
];

/** 15 ones, and then b[i] = b[i − 14] ⊕ b[i − 15]. */
export function pseudoRandomBits(length) {
  const bits = new Uint8Array(length).fill(1);
  for (let i = 15; i < length; i++) bits[i] = bits[i - 14] ^ bits[i - 15];
  return bits;
}

export function crc24(bits) {
  return [...bits, ...new Uint8Array(24)].reduce((rest, bit) => ((rest << 1) | bit) ^ (rest >> 23 ? 0x1864cfb : 0), 0);
}

export function fromHex(hex, length) {
  return new Uint8Array(length).map((_, i) => (parseInt(hex[i >> 2], 16) >> (3 - (i % 4))) & 1);
}

/** A matrix, given as the bits of each check, as the text of an alist file. */
export function alistOf(length, checks) {
  const columns = Array.from({ length }, (_, bit) => checks.flatMap((check, c) => (check.includes(bit) ? c : [])));
  const degrees = [columns, checks].map((lists) => lists.map((list) => list.length));
  const places = [...columns, ...checks].map((list) => list.map((place) => place + 1));
  return [[length, checks.length], degrees.map((own) => Math.max(...own)), ...degrees, ...places]
    .map((line) => line.join(' '))
    .join('\n');
}

/** Hamming's (7, 4) code with a check too many, and with its last three columns dependent. */
export const SMALL_ALIST = alistOf(7, [
  [0, 2, 4, 6],
  [1, 2, 5, 6],
  [0, 1, 2, 3],
  [0, 1, 4, 5],
]);

/** An array code as an alist: `layers` layers of `prime` checks, each of `degree` bits. */
export function arrayCode(layers, prime, degree) {
  const checks = range(layers).flatMap((slope) =>
    range(prime).map((check) => range(degree).map((column) => prime * column + ((check + slope * column) % prime))),
  );
  return alistOf(degree * prime, checks);
}
