#!/usr/bin/env node
import { Command, CommanderError } from 'commander';
import { existsSync } from 'node:fs';
import { description, version } from '../../package.json';
import { hideAdapterRemarks } from '../host/quiet.ts';
import { measures } from '../measures/index.ts';
import { InputError, refuse } from '../options/errors.ts';
import { isRecord } from '../options/fields.ts';
import { quote } from '../options/phrases.ts';
import { addAnalyzeCommand } from './analyze.ts';
import { addCodeCommand } from './code.ts';
import { doctor } from './doctor.ts';
import { addAdapterFlags } from './engine-flags.ts';
import { addRunFlags, execute } from './execute.ts';
import { EXIT, LAST_BATCHES_MILLISECONDS } from './exit.ts';
import { readExperiment, reason } from './files.ts';
import { addFitCommand } from './fit-amplifier.ts';
import { addGenerateCommand } from './generate.ts';
import { arrangeHelp } from './help.ts';
import { addListFlags } from './list-files.ts';
import { addMergeCommand } from './merge.ts';
import { addOptimizeCommand } from './optimize.ts';
import { addExperimentFlags } from './option-flags.ts';
import { checkPathsOf } from './paths.ts';
import { addReproduceCommand } from './reproduce.ts';
import { addSchemaCommand } from './schema.ts';
import { addServeCommand } from './serve.ts';
import { addShadersCommand } from './shaders.ts';
import { addSubmitCommand } from './submit.ts';
import { inform } from './terminal.ts';
import { addWordsFlag } from './word-file.ts';

/** A word after a switch is taken as a file, which would then be said to be missing. */
function refuseValueOfSwitch(command: Command, words: readonly string[]): void {
  words.forEach((word, i) => {
    const option = command.options.find((own) => own.long === words[i - 1] && own.isBoolean());
    if (
      option &&
      command.name() !== 'code' &&
      /^(\d+[a-c]?|true|false|yes|no|on|off)$/i.test(word) &&
      !existsSync(word)
    )
      refuse(
        words[i - 1],
        `this is a switch, and takes no value. Leave out ${quote(word)}. It means: ${option.description}.`,
      );
  });
}

function commandLine(words: readonly string[]): Command {
  const program = new Command('crestlab').description(description).version(version).exitOverride();

  for (const measure of measures.filter(({ type }) => type !== 'analyze')) {
    const command = program
      .command(measure.type)
      .aliases(measure.type === 'codebook' ? ['search'] : [])
      .description(measure.help)
      .argument('[file]', 'An experiment to start from');
    const experiment = addExperimentFlags(command, measure);
    const withLists = addListFlags(command);
    addRunFlags(command);
    if (measure.type === 'codebook') addWordsFlag(command);
    command.action(async (file?: string) => {
      const base = file === undefined ? {} : await readExperiment(file);
      await execute(isRecord(base) ? experiment(await withLists(base)) : base, command.opts());
    });
  }

  const run = program
    .command('run')
    .description('Run an experiment file, or the experiment of a saved result')
    .argument('<file>', 'JSON, with comments if you like; - for standard input');
  addWordsFlag(addRunFlags(run)).action(async (file: string) => execute(await readExperiment(file), run.opts()));

  addAnalyzeCommand(program);
  addGenerateCommand(program);
  addFitCommand(program);
  addMergeCommand(program);
  addSubmitCommand(program);
  addServeCommand(program);
  addShadersCommand(program);
  addSchemaCommand(program);
  addOptimizeCommand(program);
  addReproduceCommand(program);
  addCodeCommand(program);
  addAdapterFlags(program.command('doctor').description('Name the adapter, and check it against the twins')).action(
    doctor,
  );
  arrangeHelp(program);
  program.hook('preAction', (_, command) => (refuseValueOfSwitch(command, words), checkPathsOf(command)));
  // The doctor shows all that a driver has to say.
  program.hook('preAction', (_, command) => (command.name() === 'doctor' ? undefined : hideAdapterRemarks()));
  return program;
}

/** A shell splits `[10 20 30]` into three arguments, unless it is quoted. */
function joinBrackets(words: readonly string[]): string[] {
  const start = words.findIndex((word) => /^(--[\w-]+=)?\[[^\]]*$/.test(word));
  const end = words.findIndex((word, i) => i > start && /\](\.?')?$/.test(word));
  if (start < 0 || end < 0) return [...words];
  return [...words.slice(0, start), words.slice(start, end + 1).join(' '), ...joinBrackets(words.slice(end + 1))];
}

// A reader that has had enough, such as `head`, is no failure.
process.stdout.on('error', (error: NodeJS.ErrnoException) => {
  if (error.code === 'EPIPE') return;
  inform(`Standard output could not be written: ${reason(error)}. Make room, or send it elsewhere.`);
  process.exitCode = EXIT.failed;
});

try {
  const words = joinBrackets(process.argv);
  await commandLine(words).parseAsync(words);
} catch (error) {
  if (error instanceof CommanderError) {
    process.exitCode = error.exitCode === 0 ? EXIT.done : EXIT.badInput;
  } else {
    inform(error instanceof Error ? error.message : String(error));
    process.exitCode = error instanceof InputError ? EXIT.badInput : EXIT.failed;
  }
}

// An interrupted run may have left the driver compiling, which would keep the process alive. Ending the process under
// a driver that is at work can crash it, so the batches in flight first get time to finish.
if (process.exitCode === EXIT.interrupted) {
  const exit = (): void => void setTimeout(() => process.exit(), LAST_BATCHES_MILLISECONDS).unref();
  process.stdout.write('', () => process.stderr.write('', exit));
}
