import { existsSync, readdirSync, realpathSync } from 'node:fs';
import { delimiter, dirname, join } from 'node:path';
import { Driver, Options, ServiceBuilder } from 'selenium-webdriver/firefox.js';
import { serveSite } from './site.ts';

const DRIVERS = '/usr/share/vulkan/icd.d';
const SCRIPT_MILLISECONDS = 600_000;

export interface Firefox {
  readonly driver: Driver;
  /** Where the built page is served. */
  readonly pageUrl: string;
  /** Runs the body of an async function of `crestlab`, the library, and `input`, in a fresh tab. Values pass as JSON. */
  evaluate(body: string, input?: unknown): Promise<unknown>;
  close(): Promise<void>;
}

function onPath(program: string): string {
  const found = (process.env.PATH ?? '')
    .split(delimiter)
    .map((folder) => join(folder, program))
    .find(existsSync);
  if (!found) throw new Error(`${program} is not on the PATH. conda-forge has the packages firefox and geckodriver.`);
  return found;
}

/** conda-forge's `firefox` is a launcher, and geckodriver wants the program itself. */
function firefoxBinary(): string {
  const launcher = onPath('firefox');
  return [join(dirname(launcher), 'FirefoxApp/firefox')].find(existsSync) ?? realpathSync(launcher);
}

/** Starts a headless Firefox with WebGPU on lavapipe, and serves it the built page and the library with its dependencies. */
export async function startFirefox(): Promise<Firefox> {
  const site = await serveSite();

  const options = new Options()
    .setBinary(firefoxBinary())
    .addArguments('-headless')
    .setPreference('dom.webgpu.enabled', true)
    .setPreference('gfx.webgpu.ignore-blocklist', true);
  const lavapipe = readdirSync(DRIVERS).filter((file) => file.startsWith('lvp_icd'));
  const environment = { ...process.env, VK_ICD_FILENAMES: lavapipe.map((file) => join(DRIVERS, file)).join(':') };
  const driver = Driver.createSession(
    options,
    new ServiceBuilder(onPath('geckodriver')).setEnvironment(environment).build(),
  );
  await driver.manage().setTimeouts({ script: SCRIPT_MILLISECONDS });
  return {
    driver,
    pageUrl: site.pageUrl,
    async evaluate(body, input) {
      await driver.get(site.libraryUrl);
      // A module runs among the page's own globals, and a script of the driver's does not.
      const source = `import * as crestlab from '${site.libraryUrl}';
        const input = ${JSON.stringify(input ?? null)};
        const finish = (outcome) => document.dispatchEvent(new CustomEvent('finished', { detail: JSON.stringify(outcome) }));
        (async () => { ${body} })().then((value) => finish({ value }), (error) => finish({ error: String(error) }));`;
      const text = await driver.executeAsyncScript<string>(
        `const [source, done] = arguments;
        document.addEventListener('finished', ({ detail }) => done(detail));
        const script = Object.assign(document.createElement('script'), { type: 'module', textContent: source });
        document.head.append(script);`,
        source,
      );
      const { value, error } = JSON.parse(text) as { value?: unknown; error?: string };
      if (error !== undefined) throw new Error(`In Firefox: ${error}`);
      return value;
    },
    async close() {
      await driver.quit();
      await site.close();
    },
  };
}
