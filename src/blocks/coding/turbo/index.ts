import { refuse } from '../../../options/errors.ts';
import { choice, integer, real } from '../../../options/fields.ts';
import { listed, nearest } from '../../../options/phrases.ts';
import { prominence } from '../../../options/prominence.ts';
import { QPP_SIZES, qppPermutation } from '../../../theory/codes/qpp.ts';
import { lteRateMatching } from '../../../theory/codes/rate-matching.ts';
import { trellisComplexity } from '../../../theory/codes/trellis.ts';
import { neighbours } from '../../../theory/integers.ts';
import { lazy } from '../../../theory/lazy.ts';
import { shuffled } from '../../random.ts';
import { chain, type Stage } from '../../stage.ts';
import { defineCode, frameBitsOption } from '../code.ts';
import { byIteration } from '../decision.ts';
import { rateMatching } from '../rate-matching.ts';
import { checkRate, codedBitsAt, codedBitsOption, rateOption, redundancyVersionOption } from '../sizes.ts';
import { turboDecodeOnGpu } from './decoder-gpu.ts';
import { turboDecode } from './decoder.ts';
import { turboEncodeOnGpu } from './encoder-gpu.ts';
import { CONSTITUENT, MEMORY, turboEncode, type Turbo } from './turbo.ts';
import { decodeInWindows, MOST_WINDOWS } from './windows-gpu.ts';

const TAIL_BITS = 4 * MEMORY;
/** BCJR goes over a trellis three times: forwards, backwards, and for the LLRs. */
const PASSES = 3;
const WINDOW_STEPS = [32, 64];

function checkWindows(windowSteps: number | undefined, inF16: boolean, frameBits: number): void {
  if (windowSteps === undefined) {
    if (inF16) refuse('storage', '"f16" is for a decoder in windows. Give windowSteps, or remove it.');
    return;
  }
  const fitting = WINDOW_STEPS.filter((steps) => frameBits <= MOST_WINDOWS * steps);
  if (fitting.length === 0)
    refuse(
      'windowSteps',
      `${frameBits} bits make over ${MOST_WINDOWS} windows of any size. Remove it, or shorten the frame.`,
    );
  if (!fitting.includes(windowSteps))
    refuse(
      'windowSteps',
      `${windowSteps} is no window for a frame of ${frameBits} bits. Use ${listed(fitting, 'or')}.`,
    );
}

function motherStage(code: () => Turbo): Stage<'data', 'bits'> {
  return {
    gpu: (source, program) => ({
      output: turboEncodeOnGpu(source, program, code()),
      receive(llrs) {
        const { windowSteps } = code();
        return windowSteps
          ? decodeInWindows(program, llrs, code(), windowSteps)
          : turboDecodeOnGpu(program, llrs, code());
      },
    }),
    twin: (sources) => ({
      output: sources.map((bits) => turboEncode(bits, code())),
      receive: (rows) => byIteration(rows.map((llrs) => turboDecode(llrs, code()))),
    }),
  };
}

export const turbo = defineCode({
  type: 'turbo',
  help: "LTE's turbo code, with an iterative BCJR decoder",
  options: {
    frameBits: frameBitsOption,
    puncturing: choice('none', '1/3', '1/2')
      .default('none')
      .describe('Rate 1/3, the same as none, or 1/2 with the two parities in turn'),
    codedBits: codedBitsOption,
    rate: rateOption,
    redundancyVersion: redundancyVersionOption.optional(),
    permutation: choice('lte', 'random')
      .default('lte')
      .describe("The interleaver between the encoders: LTE's, at its 188 sizes, or a random one"),
    permutationSeed: integer(0, 2 ** 32)
      .default(1)
      .describe("The seed of a random permutation, apart from the experiment's")
      .register(prominence, { applies: ({ permutation }) => permutation === 'random' }),
    iterations: integer(1, 32)
      .default(6)
      .describe('Turbo iterations, each a pass of both constituent decoders')
      .register(prominence, { leading: true }),
    algorithm: choice('max-log-map', 'log-map')
      .default('max-log-map')
      .describe('BCJR metric: max-log-MAP, or exact log-MAP'),
    scaling: real(0.1, 1)
      .optional()
      .describe('The factor on extrinsic LLRs. By default 0.75 for max-log-map, and 1 for log-map'),
    lastScaling: real(0.1, 1)
      .optional()
      .describe('Another factor for the extrinsic LLRs that go into the last iteration. AFF3CT has 1 there'),
    windowSteps: integer(WINDOW_STEPS[0], WINDOW_STEPS[WINDOW_STEPS.length - 1])
      .optional()
      .describe(
        `Decode in parallel windows of ${listed(WINDOW_STEPS, 'or')} steps, at some cost in errors. By default the decoder is exact`,
      ),
    storage: choice('f32', 'f16')
      .optional()
      .describe('The type in which a decoder in windows keeps systematic and extrinsic LLRs. By default f32')
      .register(prominence, { applies: ({ windowSteps }) => windowSteps !== undefined }),
  },
  build(options, { symbolBits }) {
    const { puncturing, rate, redundancyVersion, lastScaling, permutationSeed, iterations, algorithm } = options;
    const lte = options.permutation === 'lte';
    const sent = puncturing === '1/2' ? 2 : 3;
    const matched = (options.codedBits ?? rate ?? redundancyVersion) !== undefined;
    if (matched && sent === 2)
      refuse(
        'puncturing',
        `"1/2" would puncture the code before LTE's rate matching does. Remove it, and give a rate.`,
      );
    const room = options.codedBits ?? symbolBits;
    const fitting = Math.max(
      QPP_SIZES[0],
      Math.floor(rate === undefined ? (room - TAIL_BITS) / sent : room * rate + 1e-9),
    );
    const { frameBits = lte ? Math.max(...QPP_SIZES.filter((size) => size <= fitting)) : fitting } = options;
    if (lte && !QPP_SIZES.includes(frameBits)) {
      const sizes = neighbours(frameBits, QPP_SIZES[0], Math.max(...QPP_SIZES), (size) => QPP_SIZES.includes(size));
      refuse(
        'frameBits',
        `the LTE interleaver has no size ${frameBits}. ${nearest(sizes)} With permutation "random", any size will do.`,
      );
    }

    const [{ windowSteps }, inF16] = [options, options.storage === 'f16'];
    checkWindows(windowSteps, inF16, frameBits);
    const exact = algorithm === 'log-map';
    const { scaling = exact ? 1 : 0.75 } = options;
    const code = lazy((): Turbo => ({
      sent,
      iterations,
      exact,
      scaling,
      lastScaling,
      windowSteps,
      inF16,
      permutation: (lte ? qppPermutation(frameBits) : undefined) ?? shuffled(frameBits, permutationSeed),
    }));
    const motherBits = sent * frameBits + TAIL_BITS;
    const { codedBits = rate === undefined ? motherBits : codedBitsAt(rate, frameBits) } = options;
    if (rate !== undefined) checkRate(rate, frameBits, codedBits);
    if (codedBits < frameBits)
      refuse('codedBits', `${codedBits} is less than the ${frameBits} information bits. ${nearest([frameBits])}`);
    const matching = lazy(() => rateMatching(lteRateMatching(motherBits, codedBits, redundancyVersion ?? 0)));
    const sizes = { dataBits: frameBits, codedBits };
    const name = matched ? `Turbo(${frameBits} in ${codedBits})` : `Turbo(${frameBits}, 1/${sent})`;
    const decoder = [
      exact ? 'Log-MAP' : 'Max-log-MAP',
      `${iterations} iteration${iterations > 1 ? 's' : ''}`,
      ...(windowSteps ? [`windows of ${windowSteps} steps`] : []),
      ...(inF16 ? ['f16 LLRs'] : []),
    ].join(', ');
    const complexity = 2 * iterations * PASSES * trellisComplexity(CONSTITUENT);
    return {
      ...sizes,
      name,
      iterations,
      derived: { frameBits, scaling },
      unused: { permutationSeed: lte && 'the permutation is "lte"' },
      wordBits: sent,
      facts: () => ({ name, ...sizes, constraintLength: CONSTITUENT.constraintLength, decoder, complexity }),
      codec: () => ({
        sourceBits: frameBits,
        words: 1,
        firstDataBit: 0,
        ...(matched ? chain(motherStage(code), matching()) : motherStage(code)),
      }),
    };
  },
});
