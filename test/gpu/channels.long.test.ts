import { test } from 'vitest';
import { expectTwinReceiver } from '../support/twins.ts';

const waveform = { subcarriers: 24, fftSize: 32, oversampling: 2, cyclicPrefix: 4, subcarrierSpacingHz: 60e3 };
const comb = { ...waveform, pilotSpacing: 3, pilotValues: [1.5, -1] };
const moving = { type: 'tdl', profile: 'tdl-d', delaySpreadNs: 150, dopplerHz: 6000 };

test.each([
  { waveform, channel: { type: 'rician', phaseNoise: 0.01, frequencyOffset: 0.02 }, receiver: { antennas: 3 } },
  { waveform: comb, channel: moving, mimo: 'alamouti', receiver: { estimation: 'mmse' } },
  {
    waveform: { ...waveform, window: 1 },
    channel: { ...moving, profile: 'etu', delaySpreadNs: undefined, phaseNoise: 0.01 },
    receiver: { estimation: 'ls', pilotInterval: 3, antennas: 2 },
    reduction: { type: 'pts', sideInformation: 'sent', repetitions: 1 },
  },
  {
    waveform: { ...comb, dcNull: true, order: 'fft' },
    channel: { type: 'tdl', profile: 'tdla30' },
    receiver: { estimation: 'ls' },
    modulation: '16qam',
    reduction: { type: 'slm', sideInformation: 'blind' },
  },
  {
    waveform,
    channel: { type: 'rician', fading: 'subcarrier' },
    mimo: { type: 'alamouti', receivers: 1 },
    receiver: { estimation: 'mmse', pilotInterval: 2 },
    reduction: [
      { type: 'ss-cari', sideInformation: 'sent', repetitions: 2 },
      { type: 'clip', levelDb: 2 },
    ],
  },
])("the receiver's points and metrics are the twin's on %j", (written) => expectTwinReceiver(written));
