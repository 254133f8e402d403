import { Command } from 'commander';
import manifest from '../../package.json' with { type: 'json' };
import { evaluateCommand, simulateCommand } from './commands/at-delta.js';
import { checkCommand } from './commands/check.js';
import { convertCommand } from './commands/convert.js';
import { formatCommand } from './commands/format.js';
import { hardenCommand } from './commands/harden.js';
import { reportCommand } from './commands/report.js';
import { runCommand } from './commands/run.js';
import { solveCommand } from './commands/solve.js';
import { verifyCommand } from './commands/verify.js';
import type { Invocation } from './invocation.js';
import {
  csvOption,
  numberFor,
  shareFor,
  wholeNumber,
  withCommonFlags,
  withSettingFlags,
  withStudyFlags,
  type CommonFlags,
} from './options.js';

/** Runs a command's handler in a fresh invocation. */
export type Perform = (flags: CommonFlags, handler: (invocation: Invocation) => Promise<void>) => Promise<void>;

const FILES = '.leeway files, or a .pomdp or .pomdpx model with --controller';
const MOST_NODES = 'the maximum number of nodes (default: as few as possible with almost no loss)';

const EPILOGUE = `
Examples:
  leeway run tiger.leeway
  leeway run tiger.pomdp --controller tiger.pg --loss 5%
  leeway run tiger.leeway --name Drift --certificate proof.json
  leeway verify proof.json tiger.leeway
  leeway solve tiger.pomdp --loss 5% --out solved.leeway
  leeway harden tiger.leeway --name Drift --out hardened.leeway
  leeway evaluate tiger.leeway --name Drift --delta 0.1
  leeway run tiger.leeway --name Drift --sweep accuracy=0.8,0.85,0.9 --csv
  leeway report tiger.leeway --out tiger.html

δ is how far each uncertain probability may be off. The admissible δ is the largest one at which the
controller still meets its threshold. The witness is the most harmful case that Leeway finds at a δ.

The exit status is 0 on success, 1 if a 'require' line or a certificate fails or cannot be proved,
and 2 for bad input or usage.
Ctrl-C prints the bounds on δ or the controller found so far, and exits with 130.`;

/** The commands and their flags. */
export function createProgram(perform: Perform): Command {
  const program = new Command('leeway')
    .description('How far may your sensors be off before a POMDP policy stops being good enough?')
    .version(manifest.version)
    .addHelpText('after', EPILOGUE)
    .showHelpAfterError('Add --help to see the usage.')
    .exitOverride();
  const add = <Operand, Flags extends CommonFlags>(
    name: string,
    description: string,
    handler: (operand: Operand, flags: Flags, invocation: Invocation) => Promise<void>,
  ): Command =>
    program
      .command(name)
      .description(description)
      .action(function (this: Command) {
        const [operands, flags] = [this.processedArgs, this.opts<Flags>()];
        const operand = (operands.length > 1 ? operands : operands[0]) as Operand;
        return perform(flags, (invocation) => handler(operand, flags, invocation));
      });

  withStudyFlags(
    add('run', 'find the admissible δ of each robustness block', runCommand)
      .argument('<file...>', FILES)
      .option('--annotate', 'write each δ into the file, above its block')
      .option(
        '--explain',
        'also rank the rules by how much their errors cost, and show the most harmful case found (the witness)',
      )
      .option('--certificate <file.json>', 'also write a proof of δ that anyone can check')
      .addOption(csvOption('explain')),
    true,
  );
  withStudyFlags(
    add('verify', 'check a certificate, and print its claim in words', verifyCommand)
      .argument('<certificate>', 'a file that run --certificate wrote')
      .argument('[source]', 'also check that the certificate is about this file, under the flags given here'),
  );
  withStudyFlags(
    add('evaluate', 'find the worst value at a given δ', evaluateCommand)
      .argument('<file...>', FILES)
      .requiredOption(
        '--delta <δ>',
        "how far each probability may be off; if 'vary' states ranges, the share of those ranges",
        numberFor('delta'),
      )
      .addOption(csvOption()),
  );
  withSettingFlags(
    add('solve', 'find a small, good controller, and a bound that no policy beats', solveCommand)
      .argument('<file>', 'a .leeway, .pomdp or .pomdpx file')
      .option('--name <block>', 'the model to solve, or a robustness block that gives the model and the settings')
      .option('--nodes <n>', MOST_NODES, wholeNumber(1))
      .option(
        '--gap <share>',
        'stop once the bound is this close to the value (default: 0.1%, or less where that is quick)',
        shareFor('gap'),
      )
      .option('--out <file>', 'write the controller to a .leeway, .pg or .dot file, and do not print it'),
    ['model', 'question', 'search', 'verdict'],
  );
  withStudyFlags(
    add(
      'harden',
      'find a controller with a larger δ at the same threshold, and a δ that no controller tolerates',
      hardenCommand,
    )
      .argument('<file>', 'a .leeway file, or a .pomdp or .pomdpx model with --controller')
      .option('--nodes <n>', MOST_NODES, wholeNumber(1))
      .option('--until-required', "stop as soon as the block's 'require' line is met")
      .option('--out <file>', 'write the controller to a .leeway, .pg or .dot file, and do not print it')
      .option('--report <file.html>', 'also write a report on both controllers'),
    true,
  );
  withSettingFlags(
    add('check', 'check files, and show the same errors and warnings as the editor', checkCommand).argument(
      '<file...>',
      '.leeway, .pomdp or .pomdpx files',
    ),
    ['model'],
  );
  withStudyFlags(
    add('report', 'write the report as one self-contained page', reportCommand)
      .argument('<file...>', FILES)
      .requiredOption('--out <file.html>', 'the page to write')
      .option('--both-variants', 'analyse each block as sticky and as non-sticky')
      .option('--points <n>', 'the number of points on each curve (default: 50)', wholeNumber(2, 1000)),
    true,
  );
  withStudyFlags(
    add(
      'simulate',
      'simulate the controller on the nominal model and in the most harmful case found (the witness)',
      simulateCommand,
    )
      .argument('<file...>', FILES)
      .option('--delta <δ>', 'the δ at which to find the witness (default: the admissible δ)', numberFor('delta'))
      .option('--trace', 'also show the likeliest way to fail, and three episodes, step by step')
      .option('--episodes <n>', 'the number of episodes on each model (default: 10000)', wholeNumber(2))
      .option('--seed <n>', 'the seed of the random numbers (default: 1)', wholeNumber(0, 2 ** 31 - 1))
      .addOption(csvOption('trace')),
  );
  withStudyFlags(
    add(
      'convert',
      'write a model or a controller in another format, or both as an interval Markov chain',
      convertCommand,
    )
      .argument('<file>', 'a .leeway, .pomdp or .pomdpx file')
      .requiredOption(
        '--out <file>',
        'the file to write, whose extension chooses the format: .leeway, .pomdp, .pg, .dot, or .tra for PRISM',
      )
      .option('--witness', 'write the most harmful fixed model found (the sticky witness) instead of the nominal model')
      .option('--delta <δ>', 'the δ for a .tra file or a witness (default: the admissible δ)', numberFor('delta')),
  );
  withCommonFlags(
    add('format', 'format .leeway files in the standard style', formatCommand)
      .argument('<file...>', '.leeway files')
      .option('--check', 'write nothing, and exit with 1 if a file would change'),
  );
  return program;
}
