import shader from '../../../shaders/receiver/estimation.wgsl?raw';
import gatherShader from '../../../shaders/waveform/gather.wgsl?raw';
import { axisSize } from '../../gpu/graph/axes.ts';
import type { Values } from '../../gpu/graph/nodes.ts';
import { computed, gathered, scattered } from '../../gpu/graph/values.ts';
import type { Program } from '../../gpu/program.ts';
import { f32, wgsl, type Declaration } from '../../gpu/wgsl.ts';
import { add, power, scale, subtract, ZERO, type Signal } from '../../theory/complex.ts';
import { modulo, range, sum } from '../../theory/integers.ts';
import { lazy } from '../../theory/lazy.ts';
import type { Frame } from '../frame.ts';
import type { ChannelEstimate } from '../mimo/antennas.ts';
import { estimateOf, type OnGpu, type TwinEstimate } from '../stage.ts';
import type { Blocks } from '../transmit-chain.ts';
import type { Grid } from '../waveform/grid.ts';
import type { Estimation } from './index.ts';
import type { ExpectedError } from './interpolator.ts';
import { leastSquares, type Sent } from './least-squares.ts';
import { noiseDensityWith } from './noise-density.ts';
import { dataPositions, symbolNumbering } from './pilot-symbols.ts';
import { timeInterpolation } from './time-interpolation.ts';
import { interpolatorOf, pilotsOn } from './training.ts';

/** Comb pilots lie in every symbol, beside its data. */
const COMB = { period: 1, pilots: [0] };

/**
 * Estimates the channel from the bins that arrive, and equalises them. Bins outside the subcarriers in use have no
 * estimate, and are set to 0. `errors` is |Ĥ − H|² on each subcarrier and path of each block of data.
 */
export interface EstimatingEqualiser {
  gpu(
    received: Values,
    sent: Sent<Values>,
    program: Program,
  ): { equalised: OnGpu['samples']['received']; errors: Values };
  twin(
    received: readonly Signal[],
    sent: Sent<readonly Signal[]>,
    frame: Frame,
  ): { equalised: TwinEstimate; errors: number[] };
}

/** The noise density that the demapper assumes: the noise on the pilots plus the estimate's mean square error. */
function withExpectedError(
  noise: ChannelEstimate['noiseDensity'],
  { floor, slope, modes }: ExpectedError,
): ChannelEstimate['noiseDensity'] {
  return {
    gpu(program) {
      const density = wgsl(shader, {
        noiseDensity: noise.gpu(program),
        line: program.complexTable([{ re: floor, im: slope }]),
        MODES: modes.length,
        modes: program.complexTable([...modes.map((mode) => ({ re: mode.eigenvalue, im: mode.power })), ZERO]),
      }).get('densityWithError');
      const densities = computed({ density: 1 }, density);
      return wgsl(shader, { densities }).get('densityOfBatch');
    },
    twin(frame) {
      const own = noise.twin(frame);
      return own + floor + slope * own + sum(modes.map((mode) => (mode.power * own) / (mode.eigenvalue + own)));
    },
  };
}

export function estimatingEqualiser(blocks: Blocks, grid: Grid, estimation: Estimation): EstimatingEqualiser {
  const { antennas, channel } = blocks;
  const { transmitters, receivers } = antennas;
  const { subcarriers, samplesPerSymbol } = grid;
  const { pattern = COMB } = estimation;
  const [paths, { period }, perPeriod] = [transmitters * receivers, pattern, pattern.pilots.length];
  const withData = estimation.pattern ? dataPositions(pattern) : [0];
  const bins = grid.frequencies.map((frequency) => modulo(frequency, samplesPerSymbol));
  const positionOfBin = new Uint32Array(samplesPerSymbol);
  bins.forEach((bin, position) => (positionOfBin[bin] = position));

  const pilots = pilotsOn(blocks, grid);
  const onPilots = leastSquares(
    pilots.map(({ position }) => position),
    antennas,
    pattern,
  );
  const { weights, noiseGain, ageing } = timeInterpolation(pattern, estimation.method, channel);
  const interpolator = lazy(() => interpolatorOf(blocks, grid, pilots, noiseGain));
  // The estimated gains include the oscillator's attenuation, and the power lost counts as interference.
  const kept = channel.oscillator?.kept() ?? 1;
  const noise = noiseDensityWith((channel.convolution?.interference ?? 0) + 1 - kept);
  const noiseDensity = lazy(() => {
    const { error } = interpolator();
    return withExpectedError(noise, { ...error, floor: Math.max(0, error.floor + ageing) });
  });

  return {
    gpu(arrived, sent, program) {
      const [count, received] = [axisSize(arrived, 'block'), gathered(program, arrived, bins, 'subcarrier')];
      const gains = interpolator().gpu(onPilots.gpu(received, sent, program), noise.gpu(program), program);
      const onBlocks = (block: number, element: Declaration): Values =>
        computed({ block, path: paths, subcarrier: subcarriers }, element);
      const inTime = (): Values => {
        const timeWeights = program.complexTable(weights.flat().map((re) => ({ re, im: 0 })));
        const between = wgsl(shader, { estimates: gains, timeWeights, PERIOD: period, PILOTS: perPeriod });
        return onBlocks(count, between.get('interpolatedInTime'));
      };
      const module = wgsl(shader, {
        ...(perPeriod > 1 ? { estimates: inTime(), HELD: 1 } : { estimates: gains, HELD: period }),
        bins: program.wordTable(bins),
        dataSymbol: estimation.pattern ? symbolNumbering(pattern).dataSymbol : symbolNumbering(COMB).pilotSymbol,
        trueGain: channel.gains.gpu(count, program),
        KEPT_AMPLITUDE: f32(Math.sqrt(kept)),
      });
      const known = { ...channel.gains, gpu: () => module.get('estimatedGain'), noiseDensity: noiseDensity() };
      const { signal, noise: before } = antennas.equalise(known).gpu(received, program);
      return {
        equalised: estimateOf(
          scattered(program, signal, bins, { bin: samplesPerSymbol }),
          wgsl(gatherShader, { before, bins: program.wordTable(positionOfBin) }).get('gatheredNoise'),
        ),
        errors: onBlocks((count / period) * withData.length, module.get('squareError')),
      };
    },
    twin(rows, sent, frame) {
      const received = rows.map((row) => bins.map((bin) => row[bin]));
      const gains = onPilots.twin(received, sent, frame).map((row) => interpolator().twin(row, noise.twin(frame)));
      const gainsOf = (block: number): Signal[] =>
        range(paths).map((path) => {
          const own = range(perPeriod).map(
            (pilot) => gains[(Math.floor(block / period) * perPeriod + pilot) * paths + path],
          );
          return bins.map((_, position) =>
            own.map((row, pilot) => scale(row[position], weights[block % period][pilot])).reduce(add),
          );
        });
      const known: ChannelEstimate = {
        ...channel.gains,
        noiseDensity: noiseDensity(),
        twin(_, block) {
          const own = gainsOf(block);
          return (path, position) => own[path][position];
        },
      };
      const equalised = antennas.equalise(known).twin(received, frame);
      const count = rows.length / paths;
      const errors = range(count)
        .filter((block) => withData.includes(block % period))
        .flatMap((block) => {
          const gain = channel.gains.twin(frame, block, samplesPerSymbol, count);
          return gainsOf(block).flatMap((row, path) =>
            row.map((own, position) => power(subtract(own, scale(gain(path, bins[position]), Math.sqrt(kept))))),
          );
        });
      const signal = equalised.signal.map((row) =>
        Array.from(positionOfBin, (position, bin) => (bins[position] === bin ? row[position] : ZERO)),
      );
      return { equalised: { signal, noise: (row, bin) => equalised.noise(row, positionOfBin[bin]) }, errors };
    },
  };
}
