import { readdirSync, readFileSync } from 'node:fs';

export const pages = ['README.md', ...readdirSync('docs', { recursive: true }).map((name) => `docs/${name}`)]
  .filter((path) => path.endsWith('.md'))
  .map((path) => ({ path, text: readFileSync(path, 'utf8') }));

/** The fenced blocks of a page, in order, but for output and diagrams. Each line of a shell block is an example of its own. */
export function examplesOf({ text }) {
  return [...text.matchAll(/^```(?!text|mermaid)(\w+)\n([^]*?)^```/gm)].flatMap(([, language, body]) =>
    (language === 'sh' ? body.trim().split('\n') : [body]).map((code) => ({ language, code })),
  );
}
