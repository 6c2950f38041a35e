export type { Curve, Environment, Experiment, Result } from './experiment/format.ts';
export type { ListedWord } from './measures/measure.ts';
export type { Search } from './optimize/brief.ts';
export { optimize, type Optimization } from './optimize/optimize.ts';
export { InputError } from './options/errors.ts';
export { toCsv } from './report/csv.ts';
export { toSvg } from './report/svg.ts';
export type { Progress } from './run/progress.ts';
export { run, type RunOptions } from './run/run.ts';
