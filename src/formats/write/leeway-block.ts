import type { Allowance, Problem } from '../../model/problem.js';
import { nameText } from '../leeway-names.js';

/** A `robustness` declaration, to follow the text of the problem's model and controller. */
export function writeLeewayBlock(name: string, problem: Problem, allowance: Allowance): string {
  const { pomdp, controller, variant, horizon, discount, floor, support, perturbed } = problem;
  const lines = [
    variant === 'sticky' && 'sticky',
    allowance.kind === 'relative' && `loss ${allowance.percent}%`,
    allowance.kind === 'absolute' && `loss ${allowance.amount}`,
    allowance.kind === 'threshold' && `value ${pomdp.objective === 'cost' ? '<=' : '>='} ${allowance.value}`,
    horizon < Infinity && `horizon ${horizon}`,
    discount !== pomdp.discount && `discount ${discount}`,
    floor > 0 && `floor ${floor}`,
    support === 'open' && 'support open',
    perturbed && `perturb ${perturbed.map((action) => nameText(pomdp.actions[action])).join(', ')}`,
  ];
  const body = lines.flatMap((line) => (line ? [`  ${line}\n`] : []));
  return `robustness ${nameText(name)} of ${nameText(controller.name)} {\n${body.join('')}}\n`;
}
