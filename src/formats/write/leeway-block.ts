import type { Problem, Settings } from '../../model/problem.js';
import { nameText } from '../leeway-names.js';

/** A `robustness` declaration, to follow the text of the problem's model and controller. */
export function writeLeewayBlock(name: string, problem: Problem, settings: Settings): string {
  const { allowance, tolerance, timeout, requiredDelta } = settings;
  const { pomdp, controller, variant, horizon, discount, floor, support, perturbed } = problem;
  const lines = [
    variant === 'sticky' && 'sticky',
    allowance?.kind === 'relative' && `loss ${allowance.percent}%`,
    allowance?.kind === 'absolute' && `loss ${allowance.amount}`,
    allowance?.kind === 'threshold' && `value ${pomdp.objective === 'cost' ? '<=' : '>='} ${allowance.value}`,
    horizon < Infinity && `horizon ${horizon}`,
    discount !== pomdp.discount && `discount ${discount}`,
    floor > 0 && `floor ${floor}`,
    support === 'open' && 'support open',
    perturbed && `perturb ${perturbed.map((action) => nameText(pomdp.actions[action])).join(', ')}`,
    tolerance !== undefined && `tolerance ${tolerance}`,
    timeout !== undefined && `timeout ${timeout}`,
    requiredDelta !== undefined && `require delta >= ${requiredDelta}`,
  ];
  const body = lines.flatMap((line) => (line ? [`  ${line}\n`] : []));
  return `robustness ${nameText(name)} of ${nameText(controller.name)} {\n${body.join('')}}\n`;
}
