import { MACHINE } from '../server/models.js';

/** Working is worth price · (2 − wear) over two steps, which is 19. Idling is worth 15.9995. */
export const CHOICES = `${MACHINE.replace('actions work', 'actions work, idle').replace(
  '  observe any',
  '  transition idle -> stay\n  reward idle: 7.99975\n  observe any',
)}
controller Idle for Machine {
  start off
  node off: idle -> off
}
robustness Choice of Run {
  beats Idle
  vary wear
  horizon 2
}
robustness Short of Run {
  value >= 19.49945
  vary wear
  horizon 2
}
robustness Prices of Run {
  sweep price in 8..11
  value >= 17
  vary wear
  horizon 2
}
`;

/** The lead is 3.0005 − 10δ; the wear must fall by 0.049945; and a price of 9 allows δ = 1.9 − 17 / 9. */
export const LENSES = {
  Choice: /δ\s=\s0\.3\s·\slead/,
  Short: /misses\sthe\sthreshold.*wear\smust\sfall\sto\s0\.05005/,
  Prices: /holds\sfor\sprice\s≥\s9\sin\s8\.\.11,\swith\sδ\s≥\s0\.01111/,
};
