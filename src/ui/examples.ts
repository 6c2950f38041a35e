import type { Draft } from '../experiment/edit.ts';
import { parseExperiment } from '../experiment/text.ts';

const FIRST = '../../examples/ccdf-sweep.json';
const files = import.meta.glob<string>('../../examples/*.json', { query: '?raw', import: 'default', eager: true });

/** The experiments of the examples folder, the opening one first. */
export const examples = [...new Set([FIRST, ...Object.keys(files)])].map(
  (path) => parseExperiment(files[path]) as Draft,
);
