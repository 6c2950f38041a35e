import fc from 'fast-check';

const grid = { subcarriers: 16, oversampling: 2, cyclicPrefix: 2 };
const known = (type) => ({ type, expander: 'known' });

/** Small experiments with every kind of block. Some are refused. */
export const anyExperiment = fc.record({
  link: fc.record({
    code: fc.constantFrom(
      'none',
      'convolutional',
      'turbo',
      'parity',
      { type: 'golay', length: 4 },
      { type: 'repetition', unit: 'point' },
    ),
    interleaver: fc.constantFrom('none', 'none', 'random'),
    modulation: fc.constantFrom('qpsk', '8psk', '16qam'),
    weighting: fc.constantFrom('none', 'half-sine'),
    waveform: fc.constantFrom(
      grid,
      { ...grid, pilots: [-3, 3, 5, 6], dcNull: true, dcWidth: 3 },
      { ...grid, type: 'sc-fdma', mapping: 'distributed' },
      { ...grid, type: 'ce-sc-fdma' },
    ),
    mimo: fc.constantFrom('none', 'alamouti'),
    reduction: fc
      .tuple(
        fc.shuffledSubarray(['slm', 'pts', 'ss-cari', { type: 'tone-reservation', tones: 4, peaks: 2 }]),
        fc.shuffledSubarray([known('mu-law'), known('a-law'), 'exponential', { type: 'clip', filterPasses: 1 }]),
      )
      .map((lists) => lists.flat()),
    amplifier: fc.constantFrom('none', 'rapp'),
    channel: fc.constantFrom(
      'awgn',
      { type: 'rayleigh', frequencyOffset: 0.05 },
      { type: 'multipath', frequencyOffset: 0.02 },
      'multipath',
    ),
  }),
  measure: fc.constantFrom('ber', 'ber', 'ccdf', 'picr', 'spectrum', 'scope', 'autocorrelation'),
});
