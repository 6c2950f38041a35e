import type { WrittenLink } from '../src/blocks/slots.ts';
import { prepare } from '../src/experiment/prepare.ts';
import { Executable } from '../src/gpu/executable.ts';
import type { BerOutcome } from '../src/measures/ber/outcome.ts';
import type { Measurement } from '../src/measures/measure.ts';
import { openDevice } from '../src/run/select.ts';
import { describeJob } from '../src/run/webgpu.ts';
import type { QuasiCyclic } from '../src/theory/codes/ldpc/quasi-cyclic.ts';
import { nrCode, wifiCode } from '../src/theory/codes/ldpc/standards.ts';
import { polarCode } from '../src/theory/codes/polar.ts';
import { range } from '../src/theory/integers.ts';
import { ccdfOf, sameMedian } from './ccdf.ts';
import { cPeer, crestlab, LIBC, SECONDS, type Contest, type Contestant } from './contest.ts';

const FRAME_BITS = 1024;
const EBN0_DB = 2;
const LDPC_ITERATIONS = 10;
const VECTORISED = 'C vectorised across frames, decoder alone';

const link: WrittenLink = {
  code: { type: 'convolutional', frameBits: FRAME_BITS },
  modulation: 'bpsk',
  waveform: 'none',
};
const measurement = prepare({ link, measure: { type: 'ber', snrDb: [EBN0_DB] } }).curves[0]
  .measurement as Measurement<BerOutcome>;
const berOf = ({ points }: BerOutcome): number => points[0].ber;

const sameBer = (a: number, b: number): boolean => Math.abs(Math.log(a / b)) < 0.25;

/** One whole pass leaves LLRs in the buffers. After it, only the decoder and the count of its errors run. */
const decoderAlone: Contestant = {
  name: 'Crestlab',
  async lap() {
    const device = await openDevice({});
    if (!device) throw new Error('No WebGPU adapter was found.');
    const [{ job, parameter }] = measurement.parts;
    const schedule = describeJob(job, device.target);
    // The decoder stands in the schedule a second time, so that no later array shares a buffer with the LLRs.
    const decoder = schedule.kernels.length;
    const again = schedule.kernels.slice(schedule.kernels.findIndex(({ name }) => name === 'viterbi'));
    const executable = await Executable.compile(device, { ...schedule, kernels: [...schedule.kernels, ...again] });
    const span = { seed: 1, firstFrame: 0, frames: executable.capacity, parameter };
    let counters = await executable.run(span);

    const start = performance.now();
    let [passes, seconds] = [0, 0];
    for (; seconds < SECONDS; passes++, seconds = (performance.now() - start) / 1000)
      counters = await executable.run(span, (kernel) => kernel >= decoder);
    executable.dispose();
    return {
      rate: (passes * span.frames * FRAME_BITS) / seconds,
      check: berOf(measurement.summarise([{ frames: span.frames, counters }])),
    };
  },
};

function viterbi(job: string, contestant: Contestant): Contest {
  const libfec = cPeer('libfec, scalar, decoder alone', 'viterbi', { link: 'fec', debian: 'libfec-dev' }, [
    FRAME_BITS,
    EBN0_DB,
  ]);
  return {
    job,
    unit: 'bits',
    crestlab: contestant,
    peers: [cPeer(VECTORISED, 'viterbi-lanes', LIBC, [FRAME_BITS, EBN0_DB]), libfec],
    agree: sameBer,
  };
}

function codedCcdf(puncturing: string): Contest {
  return {
    job: `Coded CCDF, N = 256, (133, 171)${puncturing === 'none' ? '' : ` at ${puncturing}`}`,
    unit: 'symbols',
    crestlab: ccdfOf('Crestlab', { code: { type: 'convolutional', puncturing } }),
    peers: [ccdfOf('Crestlab, uncoded', {})],
    agree: sameMedian,
  };
}

/** Near the top of the waterfall, where a few hundred frames already give the BER. Neither side stops early. */
function turbo(iterations: number, ebn0Db: number): Contest {
  const code = { type: 'turbo', frameBits: FRAME_BITS, iterations, scaling: 1 };
  const { curves } = prepare({ link: { ...link, code }, measure: { type: 'ber', snrDb: [ebn0Db] } });
  return {
    job: `Turbo, K = ${FRAME_BITS}, ${iterations} iterations, whole chain`,
    unit: 'bits',
    crestlab: crestlab('Crestlab', curves[0].measurement as Measurement<BerOutcome>, berOf, FRAME_BITS),
    peers: [
      cPeer(VECTORISED, 'turbo-lanes', LIBC, [iterations, ebn0Db]),
      cPeer('IT++, untuned, decoder alone', 'turbo', { link: 'itpp', debian: 'libitpp-dev' }, [
        FRAME_BITS,
        iterations,
        ebn0Db,
      ]),
    ],
    agree: sameBer,
  };
}

function wholeChain(job: string, code: WrittenLink['code'], ebn0Db: number, peer: Contestant): Contest {
  const [curve] = prepare({ link: { ...link, code }, measure: { type: 'ber', snrDb: [ebn0Db] } }).curves;
  const ours = crestlab('Crestlab', curve.measurement as Measurement<BerOutcome>, berOf, curve.link.code.dataBits);
  return { job: `${job}, whole chain`, unit: 'bits', crestlab: ours, peers: [peer], agree: sameBer };
}

type LdpcOptions = Extract<WrittenLink['code'], { type: 'wifi-ldpc' | 'nr-ldpc' }>;

/** At the top of the waterfall, where hardly a frame stops early. The peer never does. */
function ldpc(name: string, code: LdpcOptions, matrix: QuasiCyclic, unsentColumns: number, ebn0Db: number): Contest {
  const { liftingSize, dataColumns, rows } = matrix;
  const blocks = rows.map((row) => row.map(({ column, shift }) => `${column}:${shift}`).join()).join(';');
  const words = [liftingSize, dataColumns, unsentColumns, blocks, LDPC_ITERATIONS, ebn0Db];
  return wholeChain(
    `LDPC ${name}, ${LDPC_ITERATIONS} layered iterations`,
    { ...code, iterations: LDPC_ITERATIONS },
    ebn0Db,
    cPeer(VECTORISED, 'ldpc-lanes', LIBC, words),
  );
}

function polar(frameBits: number, codedBits: number, ebn0Db: number): Contest {
  const unfrozen = new Set(polarCode(frameBits, codedBits)?.information);
  const places = range(codedBits).map((place) => Number(unfrozen.has(place)));
  const peer = cPeer(VECTORISED, 'polar-lanes', LIBC, [places.join(''), frameBits, ebn0Db]);
  const code = { type: 'nr-polar', frameBits, codedBits, listSize: 1, algorithm: 'min-sum' } as const;
  return wholeChain(`Polar (${codedBits}, ${frameBits}), successive cancellation`, code, ebn0Db, peer);
}

export const codingContests = [
  codedCcdf('none'),
  codedCcdf('3/4'),
  viterbi('Viterbi, 64 states, decoder alone', decoderAlone),
  viterbi('Viterbi, 64 states, whole chain', crestlab('Crestlab', measurement, berOf, FRAME_BITS)),
  turbo(6, 0.4),
  ldpc('(1944, 972)', { type: 'wifi-ldpc' }, wifiCode(1944, '1/2'), 0, 0.8),
  ldpc('(25344, 8448)', { type: 'nr-ldpc', frameBits: 8448, codedBits: 25344 }, nrCode(1, 8448), 2, 0.1),
  polar(512, 1024, 1.5),
];
