/**
 * `far` leads to `size` states that the controller never sees. It wins with the chance 0.9 that it
 * reads the coin right, so it may lose 0.2 at δ = 0.2.
 */
export const guessing = (size: number, { rules = '', block = '' } = {}) => `pomdp Guess {
  const slip = 0.1
  discount 1
  var heads: bool
  var done: bool
  var away: 0..${size}
  actions look, say_heads, say_tails, far
  observations saw_heads, saw_tails
  initial uniform when not done and away == 0
  terminal when done
  ${rules}
  transition look -> stay
  transition far -> (away' = min(away + 1, ${size}))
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
  ${block}
}`;
