import type { Device } from '../gpu/device.ts';
import { Executable, type Span } from '../gpu/executable.ts';
import { representatives, type Schedule } from '../gpu/scheduler/schedule.ts';
import type { Runner } from './backend.ts';

/** A device that is lost this many times in a row, on ever smaller batches, is given up. */
const MOST_LOSSES = 3;

/** Gives the device in use, or a new one once that is lost. */
export type DeviceSource = () => Promise<Device>;

interface Opened {
  readonly device: Device;
  readonly executable: Promise<Executable>;
}

/** Compiles a schedule and runs one frame, since some drivers put off their work until the first dispatch. */
async function warmUp(
  device: Device,
  schedule: Schedule,
  parameter?: number,
  mostFrames?: number,
): Promise<Executable> {
  const executable = await Executable.compile(device, schedule, mostFrames);
  try {
    const places = new Set(representatives(schedule));
    await executable.run({ seed: 0, firstFrame: 0, frames: 1, parameter }, (place) => places.has(place));
    return executable;
  } catch (error) {
    executable.dispose();
    throw error;
  }
}

/** A runner that redoes a batch on a new device if its own is lost. Smaller dispatches keep clear of a watchdog. */
export async function recoveringRunner(
  devices: DeviceSource,
  schedule: Schedule,
  parameter?: number,
  mostFrames = Infinity,
): Promise<Runner> {
  let disposed = false;
  const open = async (): Promise<Opened> => {
    const device = await devices();
    return { device, executable: warmUp(device, schedule, parameter, mostFrames) };
  };
  let current = open();
  let ready: Executable | undefined;
  const run = async (span?: Span): Promise<Float64Array> => {
    for (let losses = 1; ; losses++) {
      const used = current;
      const { device, executable } = await used;
      try {
        ready = await executable;
        return span ? await ready.run(span) : new Float64Array();
      } catch (error) {
        if (disposed || !(await device.isLost()) || losses > MOST_LOSSES) throw error;
        // All batches in flight fail together, and the first of them opens the next device.
        if (current !== used) continue;
        mostFrames = Math.ceil(Math.min(mostFrames, span?.frames ?? Infinity) / 2);
        current = open();
      }
    }
  };
  const dispose = (): void => {
    disposed = true;
    current.then(async ({ executable }) => (await executable).dispose()).catch(() => undefined);
  };
  await run();
  return { plan: schedule.plan, queued: true, run, dispose, release: () => ready?.release() };
}
