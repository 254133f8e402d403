import { nameText } from '../../../src/formats/leeway-names.js';
import type { Statement } from '../sketch.js';
import { hole, joined, plainText, snippet, type Hole, type Snippet } from './snippet.js';
import { keyword, member, named, template, type Suggestion } from './suggestion.js';
import type { Name, Owner, Vocabulary } from './vocabulary.js';

/** A skeleton leads any further observations through `else`. */
const MOST_EDGES = 6;

/** What may start at the top level of a file. */
export function declarations(vocabulary: Vocabulary): Suggestion[] {
  const [model, controller, block] = [
    freshName('Machine', vocabulary.declaredBy('pomdp')),
    freshName('Policy', vocabulary.declaredBy('controller')),
    freshName('Drift', vocabulary.declaredBy('robustness')),
  ];
  const controllers = vocabulary.declaredBy('pomdp').flatMap(({ name, declaration, file }) => {
    const header = snippet`controller ${controller} for ${nameText(name)}`;
    const body = skeleton(vocabulary.namesAround(declaration, file));
    return [
      template(`controller for ${name}`, snippet`${header} {\n  ${body}\n}`, 'a skeleton'),
      template(`controller for ${name} from`, snippet`${header} from "${hole()}"`, "a solver's policy"),
    ];
  });
  const blocks = vocabulary.declaredBy('controller').map(({ name }) => {
    const text = snippet`robustness ${block} of ${nameText(name)} {\n  loss ${hole('10%')}\n}`;
    return template(`robustness of ${name}`, text, 'asks for δ');
  });
  return [
    template('pomdp', smallModel(model), 'a small model to edit'),
    template('pomdp from', snippet`pomdp ${model} from "${hole()}"`, 'a .pomdp or .pomdpx file'),
    ...(controllers.length > 0 ? controllers : [keyword('controller')]),
    ...(blocks.length > 0 ? blocks : [keyword('robustness')]),
    template('import', snippet`import "${hole()}"`, 'another .leeway file'),
  ];
}

/** What may follow the start of a declaration, before its body. */
export function headerParts(header: Statement, vocabulary: Vocabulary): Suggestion[] {
  const [first, last] = [header[0].image, header[header.length - 1].image];
  const from = template('from', snippet`from "${hole()}"`);
  const owners = (kind: string): Suggestion[] =>
    vocabulary.declaredBy(kind).map(({ name }) => named({ name, kind, arity: 0 }));
  if (first === 'pomdp') return header.length === 2 ? [from] : [];
  if (first === 'import') return [];
  if (header.length === 2) return [keyword(first === 'controller' ? 'for' : 'of')];
  if (header.length === 3) return owners(first === 'controller' ? 'pomdp' : 'controller');
  if (first === 'robustness' || header.length === 1) return [];
  if (header.length === 4) return [from];
  if (last === 'unexpected') return ['stay', 'restart'].map(keyword);
  if (header.length === 6) return ['start', 'unexpected'].map(keyword);
  return header.length === 8 && header[6].image === 'start' ? [keyword('unexpected')] : [];
}

function freshName(stem: string, owners: readonly Owner[]): Hole {
  const taken = new Set(owners.map(({ name }) => name));
  let name = stem;
  for (let number = 2; taken.has(name); number++) name = `${stem}${number}`;
  return hole(name);
}

function smallModel(name: Hole): Snippet {
  const [good, worn, inspect, work, repair, fine, alarm] = 'good worn inspect work repair fine alarm'
    .split(' ')
    .map(hole);
  return snippet`pomdp ${name} {
  discount 0.95
  states ${good}, ${worn}
  actions ${inspect}, ${work}, ${repair}
  observations ${fine}, ${alarm}
  initial ${good}

  transition ${work} when ${good} -> { ${worn}: 0.1, ${good}: rest }
  transition ${repair} -> ${good}
  transition any -> stay

  observe any when ${good} -> { ${fine}: 0.9, ${alarm}: rest }
  observe any when ${worn} -> { ${alarm}: 0.8, ${fine}: rest }

  reward ${work}: if ${good} then 10 else -20
  reward ${repair}: -5
}`;
}

/** The first action, then for each observation one of the other actions, and round again. */
function skeleton(names: readonly Name[]): Snippet {
  const actions = names.filter(({ kind }) => kind === 'actions').map((action) => plainText(member(action)));
  const observations = names.filter(({ kind }) => kind === 'observations');
  const first = hole('first');
  const [firstAction = 'action', ...others] = actions;
  const head = snippet`start ${first}\n  node ${first}: ${hole(firstAction)}`;
  const branches = observations.slice(0, MOST_EDGES).map(({ name }, index) => {
    const node = hole(nameText(`after_${name}`));
    const action = hole(others[index % others.length] ?? firstAction);
    return { edge: snippet`${nameText(name)} -> ${node}`, line: snippet`node ${node}: ${action} -> ${first}` };
  });
  if (branches.length === 0) return snippet`${head} -> ${first}`;
  const edges = [
    ...branches.map(({ edge }) => edge),
    ...(observations.length > MOST_EDGES ? [snippet`else -> ${first}`] : []),
  ];
  const list =
    edges.length > 2 ? snippet`{\n    ${joined(edges, ',\n    ')}\n  }` : snippet`{ ${joined(edges, ', ')} }`;
  return joined([snippet`${head} ${list}`, ...branches.map(({ line }) => line)], '\n  ');
}
