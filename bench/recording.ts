import { existsSync } from 'node:fs';
import { writeFile } from 'node:fs/promises';
import { cpus } from 'node:os';
import { analyze, generate, recordingFiles } from '../src/index.ts';
import { pythonPeer, type Contest } from './contest.ts';

const FILE = 'dist/bench/recording.cf32';

/** The whole of `analyze`: checking and hashing the file, set-up, and both passes. */
export const recordingContests: Contest[] = [
  {
    job: 'Analysis of a recording, 256 MiB of cf32',
    unit: 'samples',
    crestlab: {
      name: 'Crestlab',
      async lap() {
        if (!existsSync(FILE)) {
          const { files } = await recordingFiles(FILE, await generate({}, { symbols: 2 ** 15 }));
          await writeFile(FILE, files[0].bytes());
        }
        const start = performance.now();
        const [{ samples, levels }] = (await analyze(FILE, { probabilities: 0.01 })).curves;
        return { rate: (1000 * samples) / (performance.now() - start), check: levels[0].db };
      },
    },
    peers: [
      pythonPeer('SciPy, a process a core', 'recording', [FILE, cpus().length]),
      pythonPeer('SciPy, one process', 'recording', [FILE, 1]),
    ],
    agree: (own, peer) => Math.abs(own - peer) < 0.02,
  },
];
