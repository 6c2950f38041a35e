import type { Device } from './device.ts';

/** WGSL that a user wrote. */
export interface UserCode {
  readonly source: string;
  /** WGSL that completes `source` as a module, and calls its functions as the kernels will. */
  readonly harness: string;
  /** Says what the harness expects. */
  readonly contract: string;
}

/** The compiler's complaints. The code is compiled alone and first, so that their line numbers are the user's. */
export async function errorsIn({ source, harness, contract }: UserCode, { handle }: Device): Promise<string[]> {
  handle.pushErrorScope('validation');
  const module = handle.createShaderModule({ code: `${source}\n${harness}` });
  const [{ messages }] = await Promise.all([module.getCompilationInfo(), handle.popErrorScope()]);
  const lines = source.split('\n');
  return messages
    .filter(({ type }) => type === 'error')
    .map(({ lineNum, linePos, message }) =>
      lineNum >= 1 && lineNum <= lines.length
        ? `line ${lineNum}, column ${linePos}: ${message}\n  ${lines[lineNum - 1].trim()}`
        : `after line ${lines.length}: ${message}. ${contract}`,
    );
}
