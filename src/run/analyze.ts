import type { recordingOptions } from '../blocks/source/index.ts';
import type { Result } from '../experiment/format.ts';
import { analyze as measure } from '../measures/analyze/index.ts';
import type { Unparsed } from '../options/fields.ts';
import { run, type RunOptions } from './run.ts';

export type AnalyzeOptions = Omit<Unparsed<typeof recordingOptions>, 'file'> & Unparsed<typeof measure.options>;

/** Runs the measure `analyze` on a recording: a path, or a `File`. The other file of a SigMF pair goes in `files`. */
export function analyze(
  file: string | File,
  options: AnalyzeOptions = {},
  runOptions: RunOptions<'analyze'> = {},
): Promise<Result<'analyze'>> {
  const optionsOf = (measuring: boolean): object =>
    Object.fromEntries(Object.entries(options).filter(([name]) => name in measure.options === measuring));
  const [name, given] = typeof file === 'string' ? [file, []] : [file.name, [file]];
  return run(
    {
      link: { source: { type: 'recording', file: name, ...optionsOf(false) } },
      measure: { type: 'analyze', ...optionsOf(true) },
    },
    { ...runOptions, files: [...given, ...(runOptions.files ?? [])] },
  );
}
