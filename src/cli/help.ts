import { Help, type Command } from 'commander';
import { measures } from '../measures/index.ts';
import { byProminence } from '../options/prominence.ts';

const COMMON = 'Common options:';
/** Of the link and the output. A command that has one of these flags lists it first. */
const COMMON_FLAGS = ['preset', 'subcarriers', 'modulation', 'code', 'reduction', 'amplifier', 'plot', 'out', 'json'];

/** The arguments of two calls of each command. A new measure has two general ones until it is here. */
export const EXAMPLES: Readonly<Record<string, readonly [string, string]>> = {
  ccdf: ['-n 64,256,1024 --plot ccdf.svg', '--reduction none,slm --method auto --probabilities 1e-4,1e-8'],
  ber: ['-m 16qam --snr-db 0:2:12', '--code turbo --auto-snr --target-ber 1e-4'],
  autocorrelation: ['--code repetition --repetitions 2,4', '--generators 133,171 --plot correlation.svg'],
  compare: ['-n 64 --reduction none,slm,clip', '-n 64 --code none,convolutional --target-ber 1e-4'],
  spectrum: ['--preset 802.11a --plot spectrum.svg', '--amplifier rapp --output-backoff-db 4,8'],
  tradeoff: ['--reduction clip --level-db 3,5,7', '--reduction mu-law --mu 1,4 --snr-db 8'],
  picr: ['-n 64 --frequency-offset 0.1', '-n 64 --method splitting --probabilities 1e-8'],
  codebook: ['-m bpsk -n 24 --max-par-db 3', '-m bpsk -n 16 --surface --plot rate.svg'],
  scope: ['-n 64 --plot symbol.svg', '-m 16qam --amplifier rapp --esn0-db 30 --plot points.svg'],
  backoff: ['--preset 802.11a --amplifier rapp --max-evm-db -25', '--preset nr-uplink --blocks 8 --amplifier rapp'],
  run: ['experiment.json --out result.json', 'result.json --csv'],
  analyze: ['capture.sigmf --plot capture.svg', 'capture.bin --format cs16 --sample-rate-hz 20e6'],
  generate: ['--preset 802.11a --out wifi.sigmf', '-n 4 --data 00011011'],
  'fit-amplifier': ['in.sigmf out.sigmf', 'in.cf32 out.cf32 --orders 7 --taps 3 --out model.json'],
  merge: ['a.json b.json', 'shard-*.json --out result.json --plot result.svg'],
  submit: ['sweep.json --shards 16 --gres=gpu:1', 'sweep.json --shards 4 --dry-run'],
  serve: ['', '--port 8000'],
  shaders: ['experiment.json --out kernels', 'result.json --out kernels'],
  schema: ['', '> experiment.schema.json'],
  optimize: ['-n 64 --generators 5,7,5,7', '-n 64 --generators 15,15,13,17 --out search.json --resume'],
  reproduce: ['picr2002 --only "Table I"', 'fec2019 --quick --out fec2019.json --resume'],
  code: ['133,171', 'bch-15-7 golay-23-12'],
  doctor: ['', '--adapter swiftshader'],
};

/** Gives each command's help its examples, and puts its common flags first. Call it once all commands are there. */
export function arrangeHelp(program: Command): void {
  for (const command of program.commands) {
    const name = command.name();
    const examples = Object.hasOwn(EXAMPLES, name) ? EXAMPLES[name] : ['-n 64', 'experiment.json --plot result.svg'];
    const lines = examples.map((words) => `  crestlab ${name} ${words}`.trimEnd());
    const { leading } = byProminence(measures.find(({ type }) => type === name)?.options ?? {});
    const isGrouped = command.options.some(({ helpGroupHeading }) => helpGroupHeading);
    for (const option of isGrouped ? command.options : [])
      if ([...leading, ...COMMON_FLAGS].includes(option.attributeName())) option.helpGroup(COMMON);
    command.summary(command.description()).configureHelp({
      commandDescription: (own) => `${own.description()}\n\nExamples:\n${lines.join('\n')}`,
      groupItems(all, visible, groupOf) {
        const groups = [...new Help().groupItems(all, visible, groupOf)];
        return new Map(groups.toSorted(([a], [b]) => Number(b === COMMON) - Number(a === COMMON)));
      },
    });
  }
}
