import { advice, wordsFor, type Audience } from './audience.js';
import { formatDelta } from './figures.js';
import { quote } from './quote.js';
import type { OpenZeros } from './result.js';

const WAY_OUT = advice({ command: 'add "support open" or pass --support open', editor: 'add "support open"' });

export interface NamedZero {
  readonly observation: string;
  readonly action: string;
  readonly state: string;
}

/** "δ = 0.02147 with support open" */
export function formatOpenZeros(openZeros: OpenZeros): string {
  return openZeros.withSupportOpen
    ? `${formatDelta(openZeros.withSupportOpen)} with support open`
    : `${formatDelta(openZeros)} if the zeros can rise: see support open`;
}

export function describeOpenZeros(openZeros: OpenZeros, example: NamedZero, audience?: Audience): string {
  const { lacksEdges, withSupportOpen } = openZeros;
  const assumption = lacksEdges ? ', and the controller stays in its node where it has no edge' : '';
  const effect = withSupportOpen ? `, and gives ${formatDelta(withSupportOpen)}` : '';
  return (
    `${premise(example)} If such zeros can rise too${assumption}, then ${formatDelta(openZeros)}. ` +
    `Unless those readings are truly impossible, ${wordsFor(audience, WAY_OUT)}. That lets every probability of 0 in the sensor rise${effect}.`
  );
}

export function describeUncheckedZeros(example: NamedZero, audience?: Audience): string {
  return `${premise(example)} Leeway did not find out what δ would be if such zeros could rise. To ask for that, ${wordsFor(audience, WAY_OUT)}.`;
}

function premise({ observation, action, state }: NamedZero): string {
  return (
    `This δ takes the sensor's zeros as certain. For example, it assumes that ${quote(action)} never gives ${quote(observation)} ` +
    `in ${quote(state)}, although it does in another state.`
  );
}
