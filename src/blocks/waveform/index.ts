import { ceOfdm, ceScFdma } from './constant-envelope.ts';
import { ofdm } from './ofdm.ts';
import { scFdma } from './sc-fdma.ts';
import { defineWaveform, type Bins } from './waveform.ts';

const sameBins: Bins = {
  gpu: { analyse: (samples) => samples, synthesise: (bins) => bins },
  twin: { analyse: (row) => row, synthesise: (row) => row },
};

const none = defineWaveform({
  type: 'none',
  help: 'Points go straight onto the channel. Where a code would fill a symbol, it fills 1024 points',
  options: {},
  build: () => ({
    bins: sameBins,
    inBand: { gpu: sameBins.gpu.analyse, twin: sameBins.twin.analyse },
    gpu: (output) => ({ output, receive: (received) => received }),
    twin: (output) => ({ output, receive: (received) => received }),
  }),
});

export const waveforms = [ofdm, scFdma, ceOfdm, ceScFdma, none] as const;
