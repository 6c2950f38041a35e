import exportShader from '../../../shaders/measures/export.wgsl?raw';
import { wgsl } from '../../gpu/wgsl.ts';
import { refuse, within } from '../../options/errors.ts';
import { integer, real } from '../../options/fields.ts';
import { fromDb, meanPower, peakPower, toDb, type Signal } from '../../theory/complex.ts';
import { range, sum } from '../../theory/integers.ts';
import { gridOf, measureFamily, transformCost, type Job } from '../measure.ts';
import type { ScopeOutcome, Trace } from './outcome.ts';
import { scopeView } from './view.ts';

const MAX_SAMPLES = 2 ** 18;

function traceOf(values: Signal): Trace {
  const rounded = (value: number): number => Number(value.toPrecision(7));
  return { re: values.map(({ re }) => rounded(re)), im: values.map(({ im }) => rounded(im)) };
}

export const scope = measureFamily<ScopeOutcome>()({
  type: 'scope',
  view: scopeView,
  help: 'A look at single symbols: the envelope against time, and the constellation before and after the channel',
  options: {
    symbols: integer(1, 4096).default(1).describe('Symbols to show. Another seed shows others'),
    esn0Db: real(-60, 200).default(20).describe('Es/N0 on each subcarrier'),
  },
  build({ symbols, esn0Db }, link) {
    const { samplesPerSymbol } = gridOf(link);
    if (symbols > 1 && symbols * samplesPerSymbol > MAX_SAMPLES)
      refuse(
        'symbols',
        `${symbols} have ${symbols * samplesPerSymbol} samples, too many to draw. Use at most ${Math.max(1, Math.floor(MAX_SAMPLES / samplesPerSymbol))}.`,
      );
    const constellations = within('/link', () => link.constellations(Math.ceil(symbols / link.symbolsPerCodeword)));
    const { transmitters, layers } = link.antennas;
    const rowSteps = [transmitters, layers, layers];
    const { dataPoints } = link.layout;
    const lengths = [samplesPerSymbol, dataPoints, dataPoints];
    const firstOf = (trace: number): number => 2 * symbols * sum(lengths.slice(0, trace));

    const job: Job = {
      counters: firstOf(lengths.length),
      costPerFrame: 8 * symbols * transformCost(samplesPerSymbol),
      samplesPerFrame: symbols,
      gpu(program) {
        const { samples, sent, received } = constellations.gpu(program);
        [samples, sent, received].forEach((values, trace) => {
          const externals = { load: values, count: program.count, ROW_STEP: rowSteps[trace] };
          const visit = wgsl(exportShader, { ...externals, FIRST: firstOf(trace), LENGTH: values.length }).get('visit');
          program.each('export', visit, symbols, values.length);
        });
      },
      twin(frame, tally, noiseDensity) {
        const { samples, sent, received } = constellations.twin(frame, noiseDensity);
        const values = [samples, sent, received].flatMap((rows, trace) =>
          range(symbols).flatMap((i) => rows[i * rowSteps[trace]]),
        );
        tally.set(new Uint32Array(Float32Array.from(values.flatMap(({ re, im }) => [re, im])).buffer));
      },
    };
    return {
      unit: 'symbols',
      receives: true,
      parts: [{ job, frames: 1, parameter: fromDb(-esn0Db) }],
      summarise([{ frames, counters }]) {
        const floats = new Float32Array(Uint32Array.from(counters).buffer);
        const [signal, sent, received] = lengths.map((length, trace) =>
          range(frames * symbols * length).map((i) => ({
            re: floats[firstOf(trace) + 2 * i],
            im: floats[firstOf(trace) + 2 * i + 1],
          })),
        );
        const rows = range(frames * symbols).map((i) => signal.slice(i * samplesPerSymbol, (i + 1) * samplesPerSymbol));
        return {
          signal: traceOf(signal),
          paprDb: rows.map((row) => toDb(peakPower(row) / meanPower(row))),
          sent: traceOf(sent),
          received: traceOf(received),
        };
      },
    };
  },
});
