import { readFileSync } from 'node:fs';

export const TIGER = readFileSync('examples/tiger.leeway', 'utf8');
export const TIGER_MODEL = TIGER.slice(0, TIGER.indexOf('\n}\n') + 3);

/**
 * Look once, then guess: the value is the chance of a true reading, 0.8. Readings that are off by δ lower it to 0.8 − δ,
 * so a threshold of t gives δ = 0.8 − t. The thresholds in the tests lie clear of where four digits round.
 */
export const COIN_MODEL = `pomdp Coin {
  const accuracy = 0.8
  discount 1
  states heads, tails
  actions look, say_heads, say_tails
  observations saw_heads, saw_tails
  initial uniform
  transition any -> stay
  observe look when heads -> { saw_heads: accuracy, saw_tails: rest }
  observe look when tails -> { saw_tails: accuracy, saw_heads: rest }
  observe any -> saw_heads
  reward say_heads when heads: 1
  reward say_tails when tails: 1
}
`;

export const COIN_QUESTION = `controller Guess for Coin {
  start first
  node first: look { saw_heads -> up, saw_tails -> down }
  node up: say_heads -> first
  node down: say_tails -> first
}

robustness Margin of Guess {
  value >= 0.59995
  horizon 2
}
`;

export const COIN = `${COIN_MODEL}\n${COIN_QUESTION}`;

/** The same model in Cassandra's format. */
export const COIN_POMDP = `discount: 1
values: reward
states: heads tails
actions: look say_heads say_tails
observations: saw_heads saw_tails
T: * identity
O: * : * : saw_heads 1
O: look
0.8 0.2
0.2 0.8
R: say_heads : heads : * : * 1
R: say_tails : tails : * : * 1
`;

/** Thousands of rows matter to this sticky search, so it goes on until it is stopped. */
export const ENDLESS =
  readFileSync('examples/patrol.leeway', 'utf8').split('robustness')[0] +
  'robustness Endless of Vote {\n  sticky\n  loss 5%\n  timeout 600\n}\n';

/** It earns `price` in each step that it starts in good order. So over two steps the value is price · (2 − wear). */
export const MACHINE = `pomdp Machine {
  const wear = 0.1
  const price = 10
  discount 1
  states good, worn
  actions work
  observations hum
  initial good
  transition work when good -> { worn: wear, good: rest }
  transition work when worn -> stay
  observe any -> hum
  reward work when good: price
}

controller Run for Machine {
  start on
  node on: work -> on
}
`;
