import type { Command } from 'commander';
import { buildLink } from '../blocks/link.ts';
import { formatJson } from '../experiment/json.ts';
import { codeTable, codeWarnings } from '../report/codes.ts';
import { tableText } from './terminal.ts';

export function addCodeCommand(program: Command): void {
  program
    .command('code')
    .description("A code's distance, structure number and decoder complexity, and whether it is catastrophic")
    .argument('<codes...>', 'Octal generators, such as 133,171; or the name of a block code, such as bch-15-7')
    .option('--puncturing <pattern>', '2/3, 3/4, 5/6, 7/8, a pattern such as 110110, or its matrix 101,110')
    .option('--json', 'Print JSON, in place of the table')
    .action((names: string[], { puncturing, json }: { puncturing?: string; json?: boolean }) => {
      // Generators given with spaces are one code.
      const written = names.every((name) => /^(0o)?\d+$/.test(name)) ? [names.join()] : names;
      const codes = written.flatMap((name) => {
        const code = /^[\d[]/.test(name)
          ? { type: 'convolutional', generators: name, puncturing }
          : { type: 'linear-block', name };
        return buildLink({ code }).code.facts?.() ?? [];
      });
      console.log(json ? formatJson(codes) : [tableText(codeTable(codes)), ...codeWarnings(codes)].join('\n'));
    });
}
