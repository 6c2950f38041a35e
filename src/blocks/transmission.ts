import type { Values } from '../gpu/graph/nodes.ts';
import type { Program } from '../gpu/program.ts';
import { lazy } from '../theory/lazy.ts';
import type { Codec } from './coding/code.ts';
import type { Frame } from './frame.ts';
import { inputBits, twinInputBits } from './random-inputs.ts';
import type { Domain, Ends, OnGpu, OnTwin, Pass, Stage } from './stage.ts';
import type { Step } from './step.ts';
import { advanceFor, removePrefix } from './stream/prefix.ts';
import type { Blocks, TransmitChain } from './transmit-chain.ts';

/** The points of a transmitter at which a signal can be looked at or put in, in order, each with its domain. */
export const TAPS = {
  /** The source's bits, a row for each codeword. */
  data: 'data',
  /** The encoder's output, after any scrambler and before any interleaver and padding. */
  coded: 'bits',
  /** The mapper's output. */
  points: 'symbols',
  /** The subcarriers that go into the waveform. */
  symbols: 'symbols',
  /** Each symbol's samples, after the reduction methods. */
  modulated: 'samples',
  /** The stream of modulated symbols, with prefixes and windows. */
  prefixed: 'stream',
  /** The stream after the front end. */
  frontEnd: 'stream',
  /** Each symbol's samples after the front end, on their way into the amplifier. */
  unamplified: 'samples',
  /** Each symbol's samples after the amplifier. */
  samples: 'samples',
  /** What leaves each antenna. */
  stream: 'stream',
} as const satisfies Record<string, Domain>;

export type TapName = keyof typeof TAPS;

/** `OnGpu` or `OnTwin`. */
type Side = Record<Domain, Ends>;
export type TapSignals<On extends Side> = { readonly [Name in TapName]: On[(typeof TAPS)[Name]]['sent'] };

/** One frame on its way through the transmitter. A stage runs once, and only when a tap at or after it is asked for. */
export interface Transmission<On extends Side, Metric> {
  readonly at: { readonly [Name in TapName]: () => TapSignals<On>[Name] };
  /** What the reduction methods report of each row. */
  readonly metrics: () => readonly Metric[];
  /** Each symbol's samples at the antennas, from an FFT window that starts this many samples before the symbol's body, or else from the receiver's own. */
  readonly samplesFrom: (advance?: number) => On['samples']['sent'];
  /** From the equaliser's output to estimates of the subcarriers that went into the waveform. */
  readonly demodulate: (equalised: On['samples']['received']) => On['symbols']['received'];
  /** From estimates of the subcarriers to estimates of the mapper's points. */
  readonly toPoints: (subcarriers: On['symbols']['received']) => On['symbols']['received'];
  /** After `toPoints`, where a method's side information is detected: for each symbol, 1 if it was misread. */
  readonly misread: () => Metric | undefined;
  /** From the estimates of the points through the demapper and the decoder. */
  readonly decode: (points: On['symbols']['received']) => On['data']['received'];
}

/** Runs stages and steps on one side. */
interface Runner<On extends Side, Metric> {
  stage<In extends Domain, Out extends Domain>(
    stage: Stage<In, Out>,
    input: On[In]['sent'],
  ): Pass<On[In], On[Out], Metric>;
  step(step: Step<'rows'>, input: On['samples']['sent']): On['samples']['sent'];
}

function transmit<On extends Side, Metric>(
  { waveform: { grid }, frontEnd, antennas }: Blocks,
  chain: TransmitChain,
  codec: Codec,
  run: Runner<On, Metric>,
  given: Partial<TapSignals<On>> & Pick<TapSignals<On>, 'data'>,
): Transmission<On, Metric> {
  const { toStream } = chain;
  const onStream = chain.onStream || (given.prefixed ?? given.frontEnd) !== undefined;
  const bitCodec = (): Stage<'data', 'bits'> => {
    if (codec.makes === 'symbols') throw new Error('A code of PSK words has no coded bits.');
    return codec;
  };
  const streamOf = (rows: On['samples']['sent']): On['stream']['sent'] => (toStream ? run.step(toStream, rows) : rows);
  // A space-time code's later slots have the peaks of its first.
  const symbolsOf = (stream: On['stream']['sent'], advance?: number): On['samples']['sent'] =>
    grid
      ? run.step(
          removePrefix(grid, { every: antennas.slots, advance: advance ?? advanceFor(grid, chain.memory) }),
          stream,
        )
      : stream;

  const encoded = lazy(() => run.stage(bitCodec(), given.data));
  const mapped = lazy((): Pass<On['data'], On['symbols'], Metric> => {
    if (codec.makes === 'symbols') return run.stage(codec, given.data);
    const { output, receive } = run.stage(chain.toPoints(), at.coded());
    return { output, receive: (points) => encoded().receive(receive(points)) };
  });
  const precoded = lazy(() => run.stage(chain.onSymbols(), at.points()));
  const modulated = lazy(() => run.stage(chain.toSamples, at.symbols()));
  const afterFrontEnd = lazy(() => run.stage(chain.frontEnd, at.prefixed()));
  const amplified = lazy(() => run.stage(chain.amplify, onStream ? at.frontEnd() : at.unamplified()));

  const at: Transmission<On, Metric>['at'] = {
    data: () => given.data,
    coded: () => given.coded ?? encoded().output,
    points: () => given.points ?? mapped().output,
    symbols: () => given.symbols ?? precoded().output,
    modulated: () => given.modulated ?? modulated().output,
    prefixed: lazy(() => given.prefixed ?? streamOf(at.modulated())),
    frontEnd: () => given.frontEnd ?? afterFrontEnd().output,
    unamplified: lazy(() => given.unamplified ?? (frontEnd.length > 0 ? symbolsOf(at.frontEnd()) : at.modulated())),
    samples: lazy(() => given.samples ?? (onStream ? symbolsOf(at.stream()) : amplified().output)),
    stream: lazy(() => given.stream ?? (onStream ? amplified().output : streamOf(at.samples()))),
  };
  return {
    at,
    metrics: () => [precoded(), modulated()].flatMap(({ readings = [] }) => readings),
    demodulate(equalised) {
      const passes = [amplified(), ...(frontEnd.length > 0 ? [afterFrontEnd()] : [])];
      return modulated().receive(passes.reduce((estimate, pass) => pass.receive(estimate), equalised));
    },
    toPoints: (subcarriers) => precoded().receive(subcarriers),
    samplesFrom: (advance) => symbolsOf(at.stream(), advance),
    misread: () => precoded().misread?.(),
    decode: (points) => mapped().receive(points),
  };
}

/** Frames of some codewords in a row. A signal that is given takes the place of all stages before its tap. */
export interface Transmitter {
  readonly gpu: (program: Program, given?: Partial<TapSignals<OnGpu>>) => Transmission<OnGpu, Values>;
  readonly twin: (frame: Frame, given?: Partial<TapSignals<OnTwin>>) => Transmission<OnTwin, readonly number[]>;
}

/** Refuses a frame of too many samples. */
export function transmitterOf(blocks: Blocks, chain: TransmitChain, codec: Codec, codewords: number): Transmitter {
  chain.sampleCount(codec, codewords);
  const rows = codewords * blocks.antennas.layers;
  return {
    gpu(program, given) {
      const run: Runner<OnGpu, Values> = {
        stage: (stage, input) => stage.gpu(input, program),
        step: (step, input) => step.gpu(input, program),
      };
      return transmit(blocks, chain, codec, run, {
        ...given,
        data: given?.data ?? inputBits(program, 'data', blocks.source.gpu(rows, codec.sourceBits)),
      });
    },
    twin(frame, given) {
      const run: Runner<OnTwin, readonly number[]> = {
        stage: (stage, input) => stage.twin(input, frame),
        step: (step, input) => step.twin(input, frame),
      };
      return transmit(blocks, chain, codec, run, {
        ...given,
        data:
          given?.data ?? twinInputBits(frame, 'data', rows, () => blocks.source.twin(frame, rows, codec.sourceBits)),
      });
    },
  };
}
