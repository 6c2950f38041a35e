import shader from '../../../shaders/mimo/precoder.wgsl?raw';
import { axisSize, lastAxis } from '../../gpu/graph/axes.ts';
import { computed, valueBuffer } from '../../gpu/graph/values.ts';
import type { Program } from '../../gpu/program.ts';
import { wgsl, type Externals } from '../../gpu/wgsl.ts';
import { conjugate, multiply, power, scale, scaleSignal, type Signal } from '../../theory/complex.ts';
import { modulo, range, sum } from '../../theory/integers.ts';
import { applied, conjugateTranspose, gramOf, identity, regularisedInverse, transpose } from '../../theory/matrices.ts';
import type { Frame } from '../frame.ts';
import { estimateOf } from '../stage.ts';
import type { Grid } from '../waveform/grid.ts';
import type { Antennas, PathGains } from './antennas.ts';
import { gramMatrices } from './gram.ts';

export interface Precoding {
  readonly kind: 'mrt' | 'zf' | 'rzf';
  readonly users: number;
  readonly antennas: number;
  /** The noise density that `rzf` is designed for, and whether the measure's N0, if any, replaces it. */
  readonly designNoise: number;
  readonly followsNoise: boolean;
}

/** A transmitter that knows the channel, and users who each know the gain of their own layer. */
export function precodedLink(precoding: Precoding, grid: Grid): Required<Pick<Antennas, 'precode' | 'equalise'>> {
  const { kind, users, antennas } = precoding;
  const [designNoise, followsNoise] = kind === 'rzf' ? [precoding.designNoise, precoding.followsNoise] : [0, false];
  const { samplesPerSymbol, subcarriers } = grid;
  const bins = grid.frequencies.map((frequency) => modulo(frequency, samplesPerSymbol));
  const positionOfBin = new Uint32Array(samplesPerSymbol);
  bins.forEach((bin, position) => (positionOfBin[bin] = position));

  /** What precoder.wgsl takes in all its uses. The transmitter and the users share one solution. */
  const solvedOnGpu = (gains: PathGains, blocks: number, program: Program): Externals => {
    const byBlocks = program.once(precoding, () => new Map<number, Externals>());
    const known = byBlocks.get(blocks);
    if (known) return known;
    const { flat = false } = gains;
    const shared = {
      USERS: users,
      ANTENNAS: antennas,
      FLAT: flat,
      gain: gains.gpu(blocks, program),
      bins: program.wordTable(bins),
    };
    const module = wgsl(shader, {
      ...shared,
      FOLLOWS_NOISE: followsNoise,
      parameter: program.parameters([designNoise]),
    });
    const vectors = {
      blocks,
      length: flat ? 1 : subcarriers,
      layers: users,
      antennas,
      vectorOf: module.get('vectorOf'),
    };
    const matrices = gramMatrices(program, vectors, module.get('rho'), kind !== 'mrt');
    const { sink, values } = valueBuffer(program, {
      block: blocks,
      layer: users,
      part: 2,
      user: users,
      subcarrier: vectors.length,
    });
    program.each(
      'beams',
      wgsl(shader, { ...shared, ...matrices, keep: sink.consume }).get('normalise'),
      blocks * users,
      vectors.length,
    );
    const solved = { ...shared, columns: values };
    byBlocks.set(blocks, solved);
    return solved;
  };

  /** For each subcarrier of a block: the channel H, and each layer's column of W = Hᴴ·(H·Hᴴ + ρI)⁻¹ at its share of the power. */
  const solvedInTwin = (
    gains: PathGains,
    frame: Frame,
    block: number,
    blocks: number,
  ): Record<'channel' | 'beams', Signal[]>[] => {
    const gain = gains.twin(frame, block, samplesPerSymbol, blocks);
    const rho = users * (followsNoise && frame.noiseDensity ? frame.noiseDensity : designNoise);
    return bins.map((bin) => {
      const channel = range(users).map((user) =>
        range(antennas).map((antenna) => gain(antennas * user + antenna, bin)),
      );
      const inverse =
        kind === 'mrt' ? identity(users) : regularisedInverse(gramOf(channel.map((row) => row.map(conjugate))), rho);
      const beams = transpose(inverse).map((column) => applied(conjugateTranspose(channel), column));
      return { channel, beams: beams.map((beam) => scaleSignal(beam, (users * sum(beam.map(power))) ** -0.5)) };
    });
  };

  return {
    precode: (gains) => ({
      gpu(layers, program) {
        const blocks = axisSize(layers, 'symbol');
        const externals = { ...solvedOnGpu(gains, blocks, program), input: layers };
        const { sink, values } = valueBuffer(program, { symbol: blocks, antenna: antennas, subcarrier: subcarriers });
        program.each('precode', wgsl(shader, { ...externals, keep: sink.consume }).get('precode'), blocks, subcarriers);
        return { output: values, receive: (received) => received };
      },
      twin: (rows, frame) => ({
        output: range(rows.length / users).flatMap((block) =>
          transpose(
            solvedInTwin(gains, frame, block, rows.length / users).map(({ beams }, position) =>
              applied(
                transpose(beams),
                range(users).map((layer) => scale(rows[block * users + layer][position], Math.sqrt(antennas))),
              ),
            ),
          ),
        ),
        receive: (received) => received,
      }),
    }),
    equalise: (channel) => ({
      gpu(received, program) {
        const blocks = axisSize(received, 'block');
        const module = wgsl(shader, {
          ...solvedOnGpu(channel, blocks, program),
          received,
          positionOfBin: program.wordTable(positionOfBin),
          noiseDensity: channel.noiseDensity.gpu(program),
        });
        const equalised = computed({ block: blocks, layer: users, ...lastAxis(received) }, module.get('equalised'));
        return estimateOf(equalised, module.get('noise'));
      },
      twin(rows, frame) {
        const blocks = range(rows.length / users).map((block) =>
          solvedInTwin(channel, frame, block, rows.length / users),
        );
        const reach = (row: number, bin: number): Signal => {
          const { channel: gains, beams } = blocks[Math.floor(row / users)][positionOfBin[bin]];
          return applied(beams, gains[row % users]);
        };
        return {
          signal: rows.map((own, row) =>
            own.map((y, bin) => {
              const gain = reach(row, bin)[row % users];
              return scale(multiply(y, conjugate(gain)), 1 / power(gain));
            }),
          ),
          noise(row, bin) {
            const powers = reach(row, bin).map(power);
            return (channel.noiseDensity.twin(frame) + sum(powers.with(row % users, 0))) / powers[row % users];
          },
        };
      },
    }),
  };
}
