import type { Command } from 'commander';
import { once } from 'node:events';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { fileURLToPath } from 'node:url';
import sirv from 'sirv';
import { refuse } from '../options/errors.ts';
import { integer, parseFields } from '../options/fields.ts';

const HOST = '127.0.0.1';

async function serve(flags: { port: string }): Promise<void> {
  const { '--port': port } = parseFields({ '--port': integer(0, 65535) }, { '--port': flags.port });
  // The command is built into dist/node, beside the page.
  const server = createServer(
    sirv(fileURLToPath(new URL(/* @vite-ignore */ '../page', import.meta.url)), { etag: true }),
  );
  await once(server.listen(port, HOST), 'listening').catch((error: unknown) =>
    refuse(
      '--port',
      `${port} cannot be used (${(error as NodeJS.ErrnoException).code ?? String(error)}). Give another, or 0 for any free one.`,
    ),
  );
  console.log(`Crestlab is at http://${HOST}:${(server.address() as AddressInfo).port}/ until Ctrl-C.`);
}

export function addServeCommand(program: Command): void {
  program
    .command('serve')
    .description(`Serve the page on ${HOST}`)
    .option('--port <number>', '0 takes any free one', '8471')
    .action(serve);
}
