/** A question, and the file in `examples` that answers it. */
export interface Question {
  readonly question: string;
  readonly detail: string;
  readonly example: string;
  /** The example's signal is written to a recording first, and that is analysed. */
  readonly asRecording?: true;
  /** The place of the result's figure that its picture shows. By default the first. */
  readonly figure?: number;
}

export const QUESTIONS: readonly Question[] = [
  { question: 'How high do the peaks go?', detail: 'The CCDF from 64 to 4096 subcarriers', example: 'ccdf-sweep' },
  {
    question: 'Which method is best for Wi-Fi?',
    detail: 'Output power within the limits of 802.11a',
    example: 'wifi-methods',
  },
  { question: 'How far must I back off?', detail: 'EVM and ACLR against the back-off', example: 'backoff' },
  {
    question: 'What is in my recording?',
    detail: 'A sample capture. Drop your own anywhere on the page',
    example: 'capture',
    asRecording: true,
  },
  {
    question: 'How rare is a huge peak?',
    detail: 'SLM and SC-FDMA down to a probability of 1e-9',
    example: 'far-tail',
  },
  { question: 'What does a code buy?', detail: 'Bit error rates with and without one', example: 'coded-ber' },
  { question: 'LDPC, polar or turbo?', detail: 'Net gain, once the PAPR is counted', example: 'codes', figure: 1 },
  {
    question: 'What does a base station gain?',
    detail: 'Peak cancellation and predistortion on NR 100 MHz',
    example: 'base-station',
  },
  { question: 'Why does a handset spread?', detail: 'CP-OFDM against DFT-s-OFDM', example: 'handset' },
  {
    question: 'Does spectral shaping pay?',
    detail: "3GPP's net gain of an NR uplink, with and without extension",
    example: 'uplink',
    figure: 2,
  },
  { question: "How high do an array's peaks go?", detail: 'Zero forcing from 8 and 32 antennas', example: 'array' },
  {
    question: 'What does channel estimation cost?',
    detail: 'Least squares and MMSE on a 3GPP channel',
    example: 'estimation',
  },
  { question: 'What does companding do next door?', detail: 'The spectrum and its ACLR', example: 'spectrum' },
  { question: 'Which words have low peaks?', detail: 'Every BPSK word of length 20', example: 'codebook' },
];

/** A small plot without axes: for each curve, its place in the palette and a path in a box of 200 by 100. */
export type Picture = readonly (readonly [curve: number, path: string])[];
