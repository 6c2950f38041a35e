import type { Wait } from '../gpu/device.ts';
import type { PlanStore } from '../gpu/planner.ts';
import type { FileOpener } from '../recordings/recording.ts';

/** What differs between Node and a browser. `#host` resolves to the one in use. */
export interface Host {
  /** The adapters on offer, the best first. Later ones are not looked for until they are asked for. */
  adapters(): AsyncGenerator<GPUAdapter>;
  readonly wait?: Wait;
  readonly plans: PlanStore;
  /** A file on disk. A browser has none. */
  readonly openFile: FileOpener;
  /** What to do about a file that is not found. */
  readonly fileAdvice: string;
  sha256(): { update(bytes: Uint8Array): unknown; digest(): Uint8Array };
  /** The adapter that the user's environment asks for. */
  wantedAdapter(): string | undefined;
  /** What a user should know of a GPU of this name here, if anything. */
  caveat(adapter: string): string | undefined;
  /** How to get a GPU here. */
  readonly advice: string;
}
