// The words by which people name the two sides of a table.

/** What a word calls one side of a table. */
export interface Role {
  /** In a transition, the state that is left takes the place of the truth. */
  readonly isTruth: boolean;
  readonly isSure: boolean;
}

/** The words of one kind of table. */
export type RoleOf = (word: string) => Role | undefined;

const anyOf = (words: string): RegExp =>
  new RegExp(`^y?(?:${words.trim().replace(/\s+/g, '|')})(?:class|label|value)?(?:e?s)?$`, 'u');

const TRUTH = anyOf(`
  actual(ly)? true (ground)?truth gt ref reference real gold(standard)? target expected known annotat(ed|ion) ytest
  wahre? tatsächliche? referenz réel(le)? référence verdadero referencia 真实.{0,2} 实际.{0,2}`);
const READING = anyOf(`
  preds? predict(ed|ion)? map(ped)? classified detect(ed|ion) estimated? forecast(ed)? reported reading seen perceived
  recogni[sz]ed rated assigned inferred guess(ed)? diagnosed hat vorhergesagte? vorhersage prédite? prédiction predicho predicción 预测.{0,2}`);
const LIKELY_TRUTH = anyOf('state label stimulus disease');
const LIKELY_READING = anyOf('obs observ(ed|ation) measure(d|ment) output response model classifier sensor detector');

const BEFORE = anyOf('from before prev(ious)? prior old origin source src start initial');
const AFTER = anyOf('to after next new dest(ination)? dst target end final successor');
/** `current` is the earlier beside `next`, and the later beside `previous`. */
const LIKELY_BEFORE = anyOf('current present now');

/** What may stand between a side and its role, or beside a role in a heading. */
export const FILLER = anyOf(`
  y a an the one each is are was were what in on of by as to for along across down show(n)? give(n)? hold list(ed)? contain
  represent correspond indicate denote stand instance sample class label value category categories condition data ground`);

/** Longer text is prose or data. */
export const MOST_CHARACTERS = 400;

export function roleInSensor(word: string): Role | undefined {
  if (TRUTH.test(word) || READING.test(word)) return { isTruth: TRUTH.test(word), isSure: true };
  if (LIKELY_TRUTH.test(word) || LIKELY_READING.test(word)) return { isTruth: LIKELY_TRUTH.test(word), isSure: false };
  return undefined;
}

export function roleInTransition(word: string): Role | undefined {
  if (BEFORE.test(word) || AFTER.test(word)) return { isTruth: BEFORE.test(word), isSure: true };
  return LIKELY_BEFORE.test(word) ? { isTruth: true, isSure: false } : undefined;
}

/** A sure word outweighs a doubtful one, as in `Predicted label`. Words that disagree tell nothing. */
export function roleIn(words: readonly string[], roleOf: RoleOf): Role | undefined {
  const roles = words.flatMap((word) => roleOf(word) ?? []);
  const best = roles.some(({ isSure }) => isSure) ? roles.filter(({ isSure }) => isSure) : roles;
  return best.every(({ isTruth }) => isTruth === best[0].isTruth) ? best.at(0) : undefined;
}

/** In lower case, and split as `PredictedClass`, `y_true` and `Reference.data` are meant. */
export function wordsOf(text: string): string[] {
  if (text.length > MOST_CHARACTERS) return [];
  const spaced = text.normalize('NFKC').replace(/(?<=\p{Ll})(?=\p{Lu})|(?<=\p{Lu})(?=\p{Lu}\p{Ll})/gu, ' ');
  const joined = spaced.toLowerCase().replace(/\by[\s_.]test\b/, 'ytest');
  return joined.match(/\p{L}+|\d+|[↓⬇→➡]/gu) ?? [];
}
