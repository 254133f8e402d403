import { expect, it } from 'vitest';
import { eventually, LspClient } from '../lsp-client.js';

/** The controller is right as often as its sensor is, so it may lose 0.2 at δ = 0.2. It never goes `far`. */
const VAST = `pomdp Guess {
  discount 1
  var heads: bool
  var done: bool
  var away: 0..1000000000
  actions look, say_heads, say_tails, far
  observations saw_heads, saw_tails
  initial uniform when not done and away == 0
  terminal when done
  transition look -> stay
  transition far -> (away' = min(away + 1, 1000000000))
  transition any -> (done' = true)
  observe any when heads -> { saw_tails: 0.1, saw_heads: rest }
  observe any -> { saw_heads: 0.1, saw_tails: rest }
  reward say_heads when heads: 1
  reward say_tails when not heads: 1
}
controller Tell for Guess {
  start ask
  node ask: look { saw_heads -> yes, saw_tails -> no }
  node yes: say_heads -> ask
  node no: say_tails -> ask
}
robustness Drift of Tell {
  loss 0.2
}`;

it('gives a block its δ where the model is too large to check whole', async () => {
  const client = await LspClient.start({ files: { 'vast.leeway': VAST } });
  await client.open('vast.leeway');
  await eventually(() => client.titles('vast.leeway')).toMatch(/δ = 0\.(2|1999)/);
  expect(await client.titles('vast.leeway')).not.toMatch(/\d states ·/);
});
