// What people write who know another language, or who guess. `repair.ts` keeps the rewrites that make the line parse.
import { nameText, RESERVED_WORDS } from '../../formats/leeway-names.js';
import { discountOfRate, MOST_RATE } from '../../model/discount-rate.js';
import { aroundMiddle, AS_COUNTS, entriesAsCounts, marginAsRange, TWO_SENSORS } from './measured-mistakes.js';

/** A template, in which `$&` is the match and `$1` a group; or a function of the match and its groups. */
type Rewrite = string | ((...groups: string[]) => string | readonly string[]);

/** It applies where its pattern touches the place at which parsing stopped. Several rewrites are several readings. */
export type Mistake = readonly [pattern: string, cause: string, ...rewrites: Rewrite[]];

const PARTS = {
  NAME: /[\p{L}_][\p{L}\p{N}_]*/u,
  NUMBER: /(?<![\w.])(?:\d+\.?\d*|\.\d+)/,
  /** A name or a number with its indices and arguments, or a bracket. */
  TERM: /(?<![\w.])(?:[\w.]+|\([^()]*\))(?:\[[^[\]]*\]|'|\([^()]*\))*/,
  /** An expression, as far as a comma or a closing bracket. */
  VALUE: /(?:[^\s,:;?()[\]{}]| (?=\S)|\((?:[^()]|\([^()]*\))*\)|\[[^[\]]*\])+/,
  /** Where an expression may start. */
  OPENING: /(?<=(?:[:,([]|[^<>=!]=|\belse) *)(?! |[\w[\]]+' *=[^=])/,
  /** Where an outcome starts. */
  OUTCOME: /(?<=^initial +|-> *)(?! )/,
  LIST: /states|actions|observations/,
  TOTAL: /(?:(?:total|expected)[ _]+)*(?:cost|reward|utility)s?/,
  RESERVED: new RegExp([...RESERVED_WORDS].join('|')),
};

/** The source of a Unicode pattern in which the names of `PARTS` stand for them. `VALUE?` is the shortest value. */
export function pattern({ raw }: TemplateStringsArray): string {
  return raw[0].replace(/([A-Z]{4,})(\??)/g, (_, part: keyof typeof PARTS, lazy) => `(?:${PARTS[part].source}${lazy})`);
}

export const HYPHENATED = pattern`(?<![\p{L}\p{N}_\x60-])NAME(?:[\-.][\p{L}\p{N}_]+)+`;

/** A name of several words in a list. Without a comma in the line they are rather several names, unless the first tells. */
export const SPACED = pattern`(?<=^LIST +|^(?:LIST|var)\b[^]*[,\{]\s*)(?:(?=(?:do|not?) )|(?<=,[^]*)|(?=[^]*,))NAME(?: +NAME)+(?=\s*(?:[,\}]|$))`;

/** In a rewrite, it becomes the file's own line end and indentation. */
export const NEW_LINE = '\u2028';

export const underscored = (words: string): string => words.replace(/ +/g, '_');
const hundredth = (number: string): string => String(Number(`${number}e-2`));
const unquoted = (name: string): string => nameText(name.trim().replace(/^["']|["']$/g, ''));
const goalLine = (word: string, condition: string): string => condition && `${word} ${condition.replaceAll('"', '')}  `;
const upTo = (size: string): string => (/^\d+$/.test(size) ? String(Number(size) - 1) : `${size} - 1`);

function percentDiscount(_match: string, percent: string): string[] {
  const share = Number(hundredth(percent));
  return [...(share < 0.5 ? [discountOfRate(share)] : []), ...(share > MOST_RATE ? [share] : [])].map(String);
}

/** From `dist: 0..20, speed in 0..5`. */
function variables(_match: string, declarations: string): string {
  const each = declarations.split(/,\s*(?=[\p{L}\p{N}_]+(?:\[[^\]]*\])* *(?:in\b|[:=]))/u);
  return each.map((one) => `var ${one.replace(/ *(?:\bin\b|[:=]) *(?:\[(.*)\]$)?/, ': $1')}`).join(NEW_LINE);
}

function tableForms(_match: string, rule: string, word: string, path: string): string[] {
  const forms = rule === 'observe' ? ['counts', 'probabilities'] : ['probabilities', 'counts'];
  const named = forms.filter((form) => word.startsWith(form.slice(0, 4)));
  return (named.length > 0 ? named : forms).map((form) => `${form} from ${path}`);
}

function list(_match: string, keyword: string, names: string): string[] {
  const items = names.split(/[,"']/.test(names) ? ',' : /\s+/).filter((item) => item.trim());
  const isPlain = items.every((item) => /^\s*(["'].*["']|[\p{L}_]\S*)\s*$/u.test(item));
  return isPlain ? [`${keyword} ${items.map(unquoted).join(', ')}`] : [];
}

/** From `0.9 : (x' = 1) + 0.1 : (x' = 0)`, or the same with commas. */
function outcomesFirst(entries: string): string {
  const entry = /\s*([^:]+?)\s*:\s*(\(.*?\)|[\p{L}_][^\s,+]*)\s*(?:[+,](?=[^:]*:)|$)/gu;
  return `{ ${entries
    .replace(entry, '$2: $1, ')
    .replace(/, $/, '')
    .replace(/\btrue:/, 'stay:')} }`;
}

const NOT_A_LIST =
  "A condition cannot be a list. Use 'or' if one of the parts must hold, and 'and' if all of them must hold.";
const NESTED =
  "A distribution inside another distribution is an outcome, so it must come before its probability, as in '{ { a: 0.5, b: rest }: 0.2, c: rest }'.";
const AS_REACH = "State a goal in a 'reach' line, with a condition on the state.";
const AS_AVOID = "State a failure in an 'avoid' line, with a condition on the state.";
const DETERMINISTIC =
  "A controller cannot choose at random. Choose one of the branches, or simulate a coin toss: give the model an action whose observation is the result of the toss, and leave that action out of 'perturb'.";

// prettier-ignore
export const MISTAKES: readonly Mistake[] = [
  // Counts and ranges
  [pattern`(NUMBER%?|TERM) *(?:±|\+ */ *-) *(NUMBER%?|TERM)`, "A margin of error is written as a range, either after a probability or in a 'vary' line.", (_, middle, margin) => marginAsRange(middle, margin)],
  [pattern`(?<=^(?:observe|transition|initial)\b[^]*: *)(NUMBER) *(?:in *)?[(\[] *(NUMBER) *(?:[,;\-–]|to|\.\.) *(NUMBER) *[)\]]`, "A range must come after 'in', with two dots between its ends.", '$1 in $2..$3'],
  [pattern`(?<=^(?:observe|transition|initial)\b[^]*: *NUMBER +in +NUMBER) *[\-–] *(?=NUMBER)(NUMBER)`, 'A range needs two dots between its ends.', '..$1'],
  [pattern`(?<=^(?:observe|transition|initial)\b[^]*: *)(?:in +)?\[?(\d*\.?\d+)(?:\.\.|(?<=\[[\d.]+), *)([\d.]+)\]?`, 'A range needs a nominal probability before it, such as the middle of the range.', (_, low, high) => aroundMiddle(low, high)],
  [pattern`(?<=^observe\b[^]*)(?:counts *)?\{([^\{\}]*\d +(?:out +)?of +\d[^\{\}]*)\}`, 'The results of a trial are written as counts.', (_, entries) => entriesAsCounts(entries)],
  [pattern`NUMBER +(?:out +)?of +NUMBER|(?:~ *|OUTCOME)(?:[Bb]eta|[Dd]irichlet) *\(`, AS_COUNTS],
  [pattern`(?<=^(observe|transition)\b.*-> *)(?! )(counts|prob\w*|matrix|table|(?:read[_.])?csv)? *(?:from +)?\(?("[^"]+\.(?:[ct]sv|xlsx?|md|txt)")\)?`,
    "Use 'counts from' for a table that holds numbers of samples, and 'probabilities from' for a table that holds probabilities.", tableForms],
  [pattern`(?<=\bfrom +"[^"]*" +(?:by \w+ +)?)(?:when|if|with|for)\b(?= +(?:NAME|"[^"]*") *=)`, "Use 'where' to select the rows of one group.", 'where'],
  [pattern`(?<=\bfrom +"[^"]*" +)(where\b.*?) +(by +(?:rows|columns))`, "'by' must come before 'where'.", '$2 $1'],
  [pattern`(?<=\bfrom +"[^"]*".*\b(?:where|and) +(?:NAME|"[^"]*") *)(?:[<>]|in\b)`, "'where' can only select the rows that have one exact value. Add a column of bins to the file, and choose a bin with '='."],
  [pattern`(?<=\b(?:counts|probabilities) +from +"[^"]*" +)(?:by[ _]*)?(row|col)(?:umn)?s?(?:-?wise)?\b`, "After the path, 'by rows' or 'by columns' says whether the rows or the columns are the true states.",
    (_, line) => (line === 'row' ? 'by rows' : 'by columns')],
  [pattern`(?<=^confidence +)NUMBER(?![\d.]| *%)`, 'The confidence must be a percentage.', (level) => `${Number(level) < 1 ? Number(`${level}e2`) : level}%`],
  [pattern`(?<=^observe\b[^]*(?:[\}"]|\brows|\bcolumns)\s*)(?:and\b|[,*×&]+)(?=\s*(?:counts\b|probabilities\b|\{))|(?<=^observe\b.*-> *)[(\[]\s*(?:counts|probabilities|\{)[^]*(?:,|\band\b)\s*(?:counts|probabilities|\{)`, TWO_SENSORS],

  // Numbers
  [pattern`(?<![\w.])([1-9]\d{0,2}),(\d{3})(?![\w.]|,\d)`, 'A comma in a number can be read in two ways.', '$1$2', '$1.$2'],
  [pattern`(?<![\w.])[1-9]\d{0,2}([,._'’\s])\d{3}(?:\1\d{3})*(?:[.,]\d+)?(?!\w)`, 'A number cannot have separators between groups of digits.',
    (all, mark) => [all.replaceAll(mark, '').replace(',', '.'), ...(mark === ' ' ? [all.replaceAll(' ', ', ')] : [])]],
  [pattern`(?<![\w.])(\d+),(\d+(?:[eE][+-]?\d+)?)(?![\w.])`, 'A decimal number is written with a point, not a comma.', '$1.$2'],
  [pattern`(?<![\w.])\d+\.(?![\w.])`, 'A digit must follow the decimal point.', '$&0'],
  [pattern`(?<!\bfor +)(TERM) +(not )?%?in%? +(?:c?\(|[\[\{])([^()\[\]\{\}]+)[)\]\}]`, 'There is no test for membership in a list, so compare with each value separately.',
    (_, term, not, values) => `${not}(${values.split(',').map((value) => `${term} == ${value.trim()}`).join(' or ')})`],
  [pattern`((?:(?<![\w)\]'] *)-)?TERM(?: *[*/^] *TERM)*) *%/% *(TERM)(?! *\^|[\w.])`, "Integer division is written with the function 'div'.", 'div($1, $2)'],
  [pattern`((?:(?<![\w)\]'] *)-)?TERM(?: *[*/^] *TERM)*)(?!(?<=\d)% ) *%%? *(TERM)(?! *\^|[\w.])`, "The remainder is written with the function 'mod'.", 'mod($1, $2)'],
  [pattern`(?<=\bdiscount +)(NUMBER) *%`, 'The discount is a factor from 0 to 1, not a percentage. For a discount rate r, the factor is 1 / (1 + r).', percentDiscount],
  [pattern`(NUMBER) *%(?![%/])`, "Only 'loss', 'confidence' and a goal's 'value' take a percentage.", (_, percent) => hundredth(percent)],
  [pattern`(?<=\btimeout +NUMBER) *s(?:ecs?|econds)?\b`, 'The time limit is in seconds, and takes no unit.', ''],
  [pattern`(?<=^horizon +NUMBER) *(?:step|second|minute|hour|day|week|month|year|cycle)s?\b`, 'The horizon counts the steps of the model, and takes no unit.', ''],
  [pattern`(?<=\d)(?=NAME\b(?<!\d[Ls])|\()`, "Multiplication needs the sign '*'.", ' * '],
  [pattern`(?<=\d)L\b`, 'An integer needs no suffix.', ''],
  [pattern`²|³`, '', (power) => ` ^ ${power.normalize('NFKC')}`],
  [pattern`[！-～]`, '', (wide) => wide.normalize('NFKC')],
  [pattern`[\u200B-\u200D\u2060\u00AD]`, 'There is an invisible character here.', ''],

  // Names and lists
  [pattern`,(?=\s*(?:\)|$))`, 'There must be no comma after the last item.', ''],
  [pattern`^states +(NAME *(?:in\b|:|=) *(?:\[?VALUE\.\.|bool\b|\{)[^]*)`, "To give the state a range of values, declare variables, each on its own 'var' line.", variables],
  [pattern`^var +(NAME(?:\[[^\]]*\])* *:[^]*,\s*NAME(?:\[[^\]]*\])* *:[^]*)`, "Each variable needs its own 'var' line.", variables],
  [pattern`^states +(VALUE\.\.VALUE)$`, 'To use a number as the state, declare a variable.', 'var s: $1'],
  [pattern`(?<=^(?:actions|observations) +(?:[^]*,\s*)?NAME)(?: *(?:in\b|[:=]) *| +(?=\d))\[?(VALUE\.\.VALUE?|\{[^\}]*\})\]?(?=,|$)`, 'The indices of a family go in square brackets.', '[$1]'],
  [pattern`^(actions|observations) +(VALUE\.\.VALUE)$`, 'Numbered items are declared as a family, which is a name with an index.', (_, kind, range) => `${kind} ${kind[0]}[${range}]`],
  [SPACED, 'A name cannot contain a space.', (words) => [underscored(words), ...(/^(do|not?) /.test(words) ? [] : [words.replace(/ +/g, ', ')])]],
  [pattern`^(LIST) *[:=]? *(\d+)$`, 'Numbered items are declared as a family, which is a name with an index.', (_, kind, size) => `${kind} ${kind[0]}[${size}]`],
  [pattern`(?<=(?:[,\{]|\b(?:LIST|const|def|var|node))\s*)\b(?!else *:)RESERVED\b`, 'This word is a keyword. To use it as a name, put it in backticks.', nameText],
  [pattern`\b(?:math|np|numpy|Math)\.(?=NAME)`, 'Functions need no prefix.', ''],
  [pattern`(?<=\b(?:import|from) +)['‘“]?([^\s"'’”]+\.\w+)['’”]?`, 'A path goes in double quotes.', '"$1"'],
  [HYPHENATED, "A plain name cannot contain '-' or '.'.", (name) => [name.replace(/[-.]/g, '_'), nameText(name)]],
  [pattern`^(LIST) *(?:[:=]|<-)? *(?:c?\(|[\[\{])?([\p{L}\p{N}_\s,"'\-]+)[)\]\}]?;?$`, 'The names follow the keyword, with commas between them.', list],
  [pattern`(?<!(?:import|from|inputs:) *)"[^"]+"|(?<![\w\]])'NAME'`, 'A name is written without quotes.', unquoted],

  // Declarations
  [pattern`(?<=^const +NAME *)(?:=|:|in\b) *\[?(\d*\.?\d+) *\.\. *([\d.]+)\]?`, "A constant has one value, such as the middle of its range. The range itself goes after 'vary' in a robustness block.", (_, low, high) => `= ${aroundMiddle(low, high)}`],
  [pattern`^const +(?:NAME +)?NAME;?$`, "A constant needs a value, as in 'const n = 5'. A 'with' line in a robustness block can then change the value."],
  [pattern`^(?:pomdp|controller|robustness) [^\{\n]*:`, 'The body of a declaration must be between { and }. Indentation has no meaning.'],
  [pattern`(?<=^const +)(?:int|double|float|bool) +(?=NAME)|(?<=^const +NAME) *: *NAME(?= *=)`, 'A constant is declared without a type, because its value determines the type.', ''],
  [pattern`^(?:const +)?(NAME) *(?:=|<-) *(?:function *\(([^)]*)\)|lambda +([^:]*):)`, "A function is declared with 'def'.", 'def $1($2$3) ='],
  [pattern`(?<=^def +NAME(?:\([^)]*\))?) *:\s*(?:return\b)?`, "A function's value follows '='.", ' ='],
  [pattern`^label +"(NAME)"`, "A condition is named with 'def'.", 'def $1'],
  [pattern`^(?:var +|global +)?(NAME) *: *(?:\[(VALUE?)\]|(bool))(?: +init +(VALUE))?`, "A variable is declared with 'var', and gets its initial value in 'initial'.",
    (_, name, range, bool, first) => `var ${name}: ${range}${bool}${first && ` /* starts at ${first} */`}`],
  [pattern`(?<=^var +NAME) *(?:=|<-) *(\d+|true|false)$`, "A 'var' line lists the values that the variable can take, and 'initial' sets its initial value. For a counter in a controller, use a family of nodes instead of a variable.",
    (_, first) => `: ${/\d/.test(first) ? `0..${Math.max(9, Number(first))}` : 'bool'} /* starts at ${first} */`],
  [pattern`(?<=^var .*: *)(?:boolean|logical|Bool)$`, '', 'bool'],
  [pattern`(?<=^var .*: *)(?:int|integer|float|double|real)$`, 'A variable must have finitely many values. Give their range, as in 0..9.'],
  [pattern`\brange\((?:(VALUE), *)?(VALUE)\)`, 'A range is written with its first and last values.', (_, low, size) => `${low || 0}..${upTo(size)}`],

  // Outcomes
  [pattern`(?<=^initial +)(?!\([^()]*,)(?:when +)?((?:not +|\()?TERM *(?:[<>]|[=!]=|\band\b|\bor\b).*|not .*)`, "To start in any of the states that meet a condition, use 'uniform when'.", 'uniform when $1'],
  [pattern`^init +(.*?) +endinit`, "To start in any of the states that meet a condition, use 'uniform when'.", 'initial uniform when $1'],
  [pattern`(?:(?<=^initial +)(?!.*\.\d)|OUTCOME(?=\{ *TERM(?<=')))\{ *(TERM *=[^:\{\}]*?) *\}`, 'An update goes in round brackets.', '($1)'],
  [pattern`OUTCOME\btrue\b`, '', 'stay'],
  [pattern`(?<=^transition\b.*\bthen .*)$`, "Every 'if' needs an 'else'.", ' else stay'],
  [pattern`(?<=^initial +|^(?:transition|observe)\b.*-> *)(?:uniform *\(|\{)?\s*(TERM(?:, *TERM)+)\s*[)\}]?$`, "Use 'uniform' for a list of equally likely outcomes.", 'uniform { $1 }'],
  [pattern`(?<=[\{,]\s*TERM)(?=\s*\})`, 'Each outcome needs a probability.', ': rest'],
  [pattern`(?<=:[^\{\}]*,\s*\{[^\{\}]*:[^\{\}]*\})(?=\s*\})`, 'Each outcome needs a probability.', ': rest'],
  [pattern`(?<=[\{,]\s*)rest *: *(\{[^\{\}]*\})`, NESTED, '$1: rest'],
  [pattern`(?<=^(?:transition|observe|initial)\b[^]*[\{,]\s*TERM *: *)\{`, `${NESTED} To choose a distribution according to the state, write 'if … then { … } else { … }'.`],
  [pattern`(?<=[\{,]\s*)else *:`, "Name the last outcome, and give it the probability 'rest'."],
  [pattern`(?<== *)uniform *[\{(]([^\{\}()]*,[^\{\}()]*)[\})]`, "To draw from only some of a variable's values, give the probability of each.",
    (_, values) => `{ ${values.split(',').map((value, _index, all) => `${value.trim()}: 1 / ${all.length}`).join(', ')} }`],
  [pattern`(?<== *)uniform *\(?(\d+)\.\.(\d+)(?:(?<=\(\d+\.\.\d+)\))?`, "To draw from only some of a variable's values, give the probability of each.",
    (_, low, high) => `{ for drawn in ${low}..${high}: drawn: 1 / ${Number(high) - Number(low) + 1} }`],
  [pattern`[\-+*/] *\{`, "You cannot do arithmetic on a distribution. Put the arithmetic inside each outcome, as in x' = { x + 1: 0.9, x: rest }."],
  [pattern`OUTCOME(?:TERM) *=(?!=)[^;]*`, 'An update goes in round brackets.', '($&)'],
  [pattern`(?<=[\{,]\s*)(?<!\([^\{)]*)TERM *=(?!=)[^:\{\}]*[^\s:\{\}](?= *:)`, 'An update goes in round brackets.', '($&)'],
  [pattern`\) *(?:&|and\b|,) *\((?=TERM *=)`, 'All the assignments go in one update, with commas between them.', ', '],
  [pattern`(?<=(?:^initial|->)[^]*\(TERM *=[^=][^]*) +(?:and|&&?) +(TERM *=)(?!=)`, 'The assignments of an update are separated by commas.', ', $1'],
  [pattern`(NAME(?:\[[^\]]*\])*)'? *([+\-*])= *(VALUE)`, "An update must give the variable's next value in full.",
    (_, name, sign, step) => `${name}' = ${name} ${sign} ${/^[\w.]+$/.test(step) ? step : `(${step})`}`],
  [pattern`(?<=^(?:node|start)\b[^]*)(?<=(?:->|:|^start) *)\{([^\{\}>]*:[^\{\}>]*)\}`, DETERMINISTIC,
    (_, entries) => entries.split(',').map((entry) => entry.split(':')[0].trim())],
  [pattern`(?<=^(?:node|start)\b[^]*)\buniform *\{([^\{\}>]*)\}`, DETERMINISTIC, (_, nodes) => nodes.split(',').map((node) => node.trim())],
  [pattern`OUTCOME(?:\{\s*(NUMBER[^\{\}]*?)\s*\}|([^\{\}:;=]+: *\([^\{\};]*|NUMBER[^\{\};]*))(?=;?$)`, 'In a distribution, each outcome comes first and its probability follows.',
    (_, braced, bare) => outcomesFirst(braced || bare)],
  [pattern`OUTCOME(?:c\(|\[)(.*[=:].*)[)\]]`, 'A distribution goes in braces.', '{ $1 }'],
  [pattern`OUTCOME(?:TERM *:[^;]*)`, 'A distribution goes in braces.', '{ $& }'],
  [pattern`OUTCOME(?:c\(|\[)\s*NUMBER.*`, 'A distribution must name its outcomes, as in { left: 0.85, right: rest }.'],

  // Controllers
  [pattern`(?<=^start +NAME)(?: *= *| +(?=\d))(-?\d+|NAME)$`, 'A member of a family has its index in square brackets.', '[$1]'],
  [pattern`(?<=^node +(NAME) *\[(?=(NAME) +in\b|)[^]*(?:->|\bthen|\belse)\s*)(?:\d+|NAME *[+\-] *\d+)(?=\s*(?:[,\}]|else\b|$))`, "An edge must lead to a node, so put the number in square brackets after the name of the node's family.",
    (index, family, name) => `${family}[${index.replace(/^[^ +-]+/, (first) => (first === family && name) || first)}]`],
  [pattern`(?<=^node\b[^]*\bthen +TERM)(?=\s*(?:[,\{\}]|->|$))`, "Every 'if' needs an 'else'. Add it, with the other action or node."],
  [pattern`(?<=^node\b[^]*)\{\s*(if\b(?:(?!->)[^\{\}])*?)\s*\}`, "An 'if' that chooses the next node follows '->', with no braces.", '-> $1'],
  [pattern`(?<=^node\b[^]*[\{,]\s*)(?:if|on|when) +(?=TERM *->)`, 'An edge starts directly with its observation, with no keyword before it.', ''],

  // Rules
  [pattern`^(?:transition|observe|reward|cost)(?= *(?:->|:|when\b))`, "A rule must name its actions, or use 'any' for all actions.", '$& any'],
  [pattern`^\[(NAME)?\] *(.*?) *(->|:)`, "A rule must start with a keyword, such as 'transition' or 'reward', and then its action.",
    (_, action, guard, sign) => `${sign === ':' ? 'reward' : 'transition'} ${action || 'any'}${guard === 'true' ? '' : ` when ${guard}`}${sign === ':' ? ':' : ' ->'}`],
  [pattern`^(?:end)?(?:module|rewards|observables)(?: +(?:NAME|".*"))?$`, 'A model is not divided into sections, so this line is not needed.', ''],
  [pattern`(?<=\bwhen\b(?:(?!->)[^:])*),`, NOT_A_LIST, 'or', 'and'],

  // Expressions
  [pattern`OPENING(VALUE) +if +(VALUE) +else\b`, "In an 'if' expression, the condition comes first.", 'if $2 then $1 else'],
  [pattern`OPENING(VALUE) *\? *(VALUE) *:`, "A choice is written with 'if'.", 'if $1 then $2 else'],
  [pattern`(?<=\bif *)(\((?:[^()]|\([^()]*\))*\)) +(?!then|and|or)(.*?)(?= +else\b)`, "The condition must be followed by 'then'.", '$1 then $2'],
  [pattern`(?<![<>=!])=(?![=>])`, 'A comparison needs two equals signs.', '=='],
  [pattern`(?<=[(\[])(VALUE) +for +(NAME) +in +(VALUE?)(?: +if +(VALUE))?(?=[)\]])`, "'for' must come before the expression that it repeats.",
    (_, value, index, range, test) => `for ${index} in ${range}${test && ` when ${test}`}: ${value}`],
  [pattern`(?<![\p{L}\p{N}_])NAME(?= +in\b)`, "A loop over a range must start with 'for'.", 'for $&'],

  // Robustness blocks
  [pattern`^threshold(?: *(?:[<>]?=|:))?`, 'The threshold is written as a bound on the value. It is a lower bound for rewards, and an upper bound for costs.', 'value >=', 'value <='],
  [pattern`^require +(?:value|reward|cost) *([<>])=?`, "'require' is only for a bound on δ. A threshold on the value is written without it.", (_, side) => [`value ${side}=`, ...(side === '>' ? ['require delta >='] : [])]],
  [pattern`(?<=^require +)(?:δ *>=?|>=?|(?=NUMBER))`, '', 'delta >='],
  [pattern`^non[\-_ ]sticky`, '', 'nonsticky'],
  [pattern`^sticky *[=:]? *([Tt]rue|[Ff]alse)$`, "'sticky' and 'nonsticky' are written without a value.", (_, flag) => (/^t/i.test(flag) ? 'sticky' : 'nonsticky')],
  [pattern`^(?:goal|target|reach)(?: +when\b|(?<!reach)(?= +[^<>:= ]))`, AS_REACH, 'reach'],
  [pattern`^(?:fail|failure|never|unsafe|avoid)(?: +when\b|(?<!avoid)(?= +[^<>:= ]))`, AS_AVOID, 'avoid'],
  // The stricter reading comes first.
  [pattern`(?<=^(?:reach|until)\b.*),`, NOT_A_LIST, 'and', 'or'],
  [pattern`(?<=^avoid\b.*),`, NOT_A_LIST, 'or', 'and'],
  [pattern`^(?:require +)?(?:probability|prob|chance|success|P) *>=? *(NUMBER) *(%)?$`, "With a 'reach' or an 'avoid' line, the value is the chance of success.",
    (_, least, percent) => `value >= ${percent ? hundredth(least) : least}`],
  [pattern`^(?:require +)?(?:probability|prob|chance|risk|failure) *<=? *(NUMBER)$`, "With an 'avoid' line, the value is the chance of not failing.",
    (_, risk) => `value >= ${Number((1 - Number(risk)).toPrecision(15))}`],
  [pattern`^P(?:min)? *>=? *(NUMBER) *\[ *(?:F +([^\]]+?)|G *!(TERM|"NAME")|!(TERM|"NAME") +U +([^\]]+?)) *\]`, 'A robustness block states a goal with separate lines, not with a formula.',
    (_, least, ...[eventually, never, until, then]) => `${goalLine('reach', eventually || then)}${goalLine('avoid', never || until)}value >= ${least}`],
  [pattern`^R(?:\{"NAME"\})?(?:min|max)? *([<>])=? *(NUMBER) *\[ *F +([^\]]+?) *\]`, 'A robustness block states an expected total with separate lines, not with a formula.', (_, side, bound, target) => `${goalLine('until', target)}value ${side}= ${bound}`],
  [pattern`^[PR](?:min|max)? *[\{=<>].*`, "A robustness block cannot contain a temporal logic formula. State a goal with 'reach' and 'avoid', or use 'until' for the total until a condition holds. Then give the threshold in a line such as 'value >= 0.95'."],
  [pattern`(?<=^perturb +)when\b`, 'A condition must come after the actions that it applies to.', 'any when'],
  [pattern`(?<=^perturb .* )(?:in|at|where)\b`, "A condition on the state must come after 'when'.", 'when'],
  [pattern`(?<=^drift .* )and\b`, "The items after 'drift' are separated by commas.", ','],
  [pattern`(?<=^drift +)(?:both|all)\b`, "'drift' must list the parts of the model that may be off.", 'sensor, transitions'],
  [pattern`(?<=^drift .*)\b(?:initial|start|rewards?|costs?)\b`, "Only the sensor and the transitions can drift. For the initial distribution, give ranges or use 'vary' on its constants. For a reward, use 'vary' on its constants."],
  [pattern`(?<=^vary .* )and\b`, 'The constants are separated by commas.', ','],
  [pattern`(?<=^vary .* in +)[\[(] *(-?\d*\.?\d+) *(?:,|\.\.) *(-?[\d.]+) *[\])]`, 'A range is written with two dots.', '$1..$2'],
  [pattern`(?<=^vary .*)\[[^\]]*\]`, 'An item of an array cannot vary by itself. Declare a separate constant for the item, and use that constant in the array.'],
  [pattern`(?<=^vary .*)(?:=|±|\+-|\b(?:in|by|from)\b).*`, "'vary' takes the names of constants. Each may have a range of two plain numbers, as in 'vary price in 100..180'. To change the nominal value of a constant, use 'with'."],
  [pattern`(?<=^sweep +NAME +)(?:= *|in +)(-?[\d.]*\d *,[-\d., ]+)$`, 'A list of values goes in square brackets.', 'in [$1]'],
  [pattern`(?<=^sweep +NAME +)=`, "The values of a sweep must come after 'in'.", 'in'],
  [pattern`(?<=^sweep .*\.\..*)\b(?:step|by)\b.*`, "A range goes in steps of 1. For other values, list them, as in 'sweep p in [0.8, 0.85, 0.9]'."],
  [pattern`(?<=^beats +)".*`, "'beats' takes the name of a controller, not a path. Declare a controller for this file, as in 'controller Other for Model from \"other.pg\"'."],
  [pattern`^horizon +[Ii]nf\w*`, 'Without this line the horizon is infinite.', ''],
  [pattern`(?<=^(?:loss|confidence|horizon|floor|tolerance|timeout|(?:value|require delta) *[<>]=) +)(?:NAME$|NUMBER *[*/^+\-].*)`, 'A robustness block takes only plain numbers here, such as 0.25, and not names or expressions.'],
];

/** By the body in which they are tried first. In another, the same words mean something else. */
// prettier-ignore
export const MISTAKES_IN: Readonly<Partial<Record<string, readonly Mistake[]>>> = {
  Controller: [
    [pattern`^if\b`, "In a controller, 'if' must be inside a 'node' line. It may choose the action, as in 'node n[0..2]: if n == 2 then stop else go', or the next node after '->'."],
  ],
  Block: [
    [pattern`^TOTAL *([<>])=?(?= *-?NUMBER)`, "A bound on the total of the costs, or of the rewards, is written as a 'value' line.", 'value $1='],
    [pattern`^TOTAL *[<>]=?`, "A bound on the total of the costs, or of the rewards, is written as a 'value' line with a plain number, such as 'value <= 700'."],
    [pattern`^(?:goal|target|reach) *[:=](?!=)`, AS_REACH, 'reach'],
    [pattern`^(?:fail|failure|never|unsafe|avoid) *[:=](?!=)`, AS_AVOID, 'avoid'],
  ],
};

/** Signs and words, each with what may be meant by it. */
// prettier-ignore
export const SPELLINGS: readonly (readonly [written: string, ...meant: string[]])[] = [
  ['&& & ∧', 'and'], ['|| | ∨', 'or'], ['! ~ ¬', 'not'], ['#', '//'], ['**', '^'], ['× · ⋅ ∗', '*'], ['÷ ∕ ⁄', '/'],
  ['− – — ‐ ‑ ‒', '-', '..'], ['→ ⟶ ⇒ --> –> —>', '->'], ['=>', '->', '>='], ['≤ ⩽ =< <', '<='], ['≥ ⩾ >', '>='], ['≠ <> ~= /=', '!='],
  ['’ ‘ ′ ´', "'"], ['“ ” „', '"'], ['… to', '..'], ['===', '=='], ['== <- :=', '='], ['elif', 'else if'], ['if', 'when'],
  ['in', ':'], ['for on', 'of'], ['of on', 'for'], ['* else _', 'any'], ['*', 'else'], ['->', ':'],
  [';', ''], [';', ','], ['is', '=='], [':', 'then'], ['= : <-', ''], ['=', ':'], [':', '..'], [': =', '->'], [':', '='], [', }', ''],
];

/** Words that start a line elsewhere, each with ours. */
// prettier-ignore
export const LINE_SYNONYMS: Readonly<Record<string, string>> = {
  model: 'pomdp', policy: 'controller', include: 'import', let: 'const', param: 'const', formula: 'def', function: 'def',
  variable: 'var', gamma: 'discount', init: 'initial', start: 'initial', initial: 'start', state: 'node', set: 'with',
};

/** What is tried where a token may be missing. */
export const OMISSIONS = [',', ':', '->', '=', 'when', 'then', '{', ')', ']', '}'];
