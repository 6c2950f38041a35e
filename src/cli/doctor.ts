import { version } from '../../package.json';
import { openDevice, selectBackend, type BackendOptions } from '../run/select.ts';
import { selfTest } from '../run/self-test.ts';
import { EXIT } from './exit.ts';

/** Names the adapter that runs would use, and checks it against the twins. */
export async function doctor(flags: BackendOptions): Promise<void> {
  console.log(`Crestlab ${version}, Node ${process.versions.node}, ${process.platform} ${process.arch}`);
  const backend = await selectBackend(flags);
  const device = backend.environment.backend === 'cpu' ? undefined : await openDevice(flags);
  const { adapter, notice } = backend.environment;
  if (!device) {
    console.log(notice);
    process.exitCode = EXIT.failed;
    return;
  }

  const { software, workgroupBytes, scratchBytes, adjacentLanes, subgroupSize } = device.target;
  console.log(`Adapter: ${adapter} (${software ? 'software' : 'hardware'})`);
  console.log(
    `In use: ${workgroupBytes / 1024} KiB of workgroup memory, up to ${scratchBytes / 2 ** 20} MiB of buffers, ${adjacentLanes ? `subgroups of ${adjacentLanes}${subgroupSize ? '' : ' or more'}` : 'no subgroups'}`,
  );
  if (notice) console.log(notice);
  let failures = 0;
  for await (const { name, plan, passed, detail } of selfTest(backend)) {
    console.log(`${passed ? 'ok  ' : 'FAIL'} ${name}: ${detail} [${Object.values(plan).join(', ')}]`);
    failures += Number(!passed);
  }
  if (failures > 0) process.exitCode = EXIT.failed;
  console.log(
    failures > 0
      ? 'This adapter disagrees with the float64 twins: do not trust its results. Update its driver, or use --adapter or --backend cpu.'
      : 'This adapter agrees with the float64 twins.',
  );
}
