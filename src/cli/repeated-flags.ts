import type { Command, Option } from 'commander';
import { NO_EFFECT } from '../analysis/rules.js';
import { diagnose, type Diagnostic } from '../model/diagnostic.js';
import { quote } from '../model/quote.js';

/** These add to what was given before. */
const LISTS = ['drift', 'perturb', 'sweep', 'vary'];
/** These take `name=value`, and each name counts on its own. */
const ASSIGNMENTS = ['set', 'limit'];

/** Of a flag that is given twice, the last value counts. Parsing fills the list with a warning for each earlier one. */
export function watchRepeats(program: Command): readonly Diagnostic[] {
  const warnings: Diagnostic[] = [];
  const watch = (command: Command, option: Option): void => {
    const flag = option.name();
    const given = new Map<string, string>();
    command.on(`option:${flag}`, (text: string) => {
      const name = ASSIGNMENTS.includes(flag) ? text.split('=')[0].trim() : '';
      const earlier = given.get(name) ?? text;
      given.set(name, text);
      if (earlier === text) return;
      const message = `--${flag} ${quote(earlier)} has no effect, as --${flag} ${quote(text)} comes after it. Give only one, or run the command once for each.`;
      warnings.push(diagnose(NO_EFFECT, message));
    });
  };
  for (const command of program.commands)
    for (const option of command.options) if (option.required && !LISTS.includes(option.name())) watch(command, option);
  return warnings;
}
