import type { Browser, Page } from 'playwright-core';
import type { Experiment, Result } from '../src/experiment/format.ts';
import { run } from '../src/run/run.ts';
import { FFTW, sameMedian } from './ccdf.ts';
import { launch } from './chromium.ts';
import { cPeer, type Contest, type Lap } from './contest.ts';
import { startFirefox, type Firefox } from './firefox.ts';
import { serveSite, type Site } from './site.ts';

/** Symbols times subcarriers, for a second or two. */
const SIZE = 2e8;
const SWIFTSHADER_SLOWDOWN = 20;

let firefox: Promise<Firefox> | undefined;
let chromium: Promise<{ site: Site; browser: Browser; page: Page }> | undefined;

function lapOf({ curves: [{ samples, seconds, levels }] }: Result<'ccdf'>): Lap {
  return { rate: samples / seconds, check: levels[0].db };
}

function ccdfOfSize(subcarriers: number, size: number): Experiment<'ccdf'> {
  const symbols = Math.round(size / subcarriers);
  return { link: { waveform: { subcarriers } }, measure: { type: 'ccdf', symbols, probabilities: [0.5] } };
}

function inFirefox(subcarriers: number): Contest {
  const experiment = ccdfOfSize(subcarriers, SIZE);
  const body = "return crestlab.run(input, { backend: 'webgpu', plan: {} });";
  return {
    job: `In Firefox: CCDF, N = ${subcarriers}`,
    unit: 'symbols',
    crestlab: {
      name: 'Crestlab',
      lap: async () => lapOf((await (await (firefox ??= startFirefox())).evaluate(body, experiment)) as Result<'ccdf'>),
    },
    peers: [{ name: 'The command', lap: async () => lapOf(await run(experiment, { backend: 'webgpu', plan: {} })) }],
    agree: sameMedian,
  };
}

async function openChromium(): Promise<Awaited<NonNullable<typeof chromium>>> {
  const [site, browser] = [await serveSite(), await launch()];
  const page = await browser.newPage();
  await page.goto(site.libraryUrl);
  return { site, browser, page };
}

/** Without a GPU, Chromium has SwiftShader. */
function inChromium(subcarriers: number): Contest {
  const experiment = JSON.stringify(ccdfOfSize(subcarriers, SIZE / SWIFTSHADER_SLOWDOWN));
  const lap = async (): Promise<Lap> => {
    const { site, page } = await (chromium ??= openChromium());
    const call = `import('${site.libraryUrl}').then(({ run }) => run(${experiment}, { backend: 'webgpu', plan: {} }))`;
    return lapOf(await page.evaluate<Result<'ccdf'>>(call));
  };
  return {
    job: `In Chromium: CCDF, N = ${subcarriers}`,
    unit: 'symbols',
    crestlab: { name: 'Crestlab', lap },
    peers: [cPeer('C with FFTW', 'ccdf', FFTW, [subcarriers, 4 * subcarriers, 2])],
    agree: sameMedian,
  };
}

export const browserContests = [...[256, 4096, 32768].map(inChromium), ...[64, 256, 1024].map(inFirefox)];

export async function closeBrowsers(): Promise<void> {
  await (await firefox)?.close();
  await (await chromium)?.browser.close();
  await (await chromium)?.site.close();
}
