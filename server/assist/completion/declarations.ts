import { nameText } from '../../../src/formats/leeway-names.js';
import type { Model, SourceFile } from '../../../src/language/generated/ast.js';
import { itemsOf } from '../../../src/language/names/namespaces.js';
import { FILE, isWord } from '../../../src/language/syntax/grammar.js';
import { sourcesOf } from '../../../src/language/workspace/sources.js';
import { freshName } from '../../../src/model/fresh-name.js';
import { hole, joined, plainText, snippet, type Hole, type Snippet } from './snippet.js';
import { keyword, member, template, type Suggestion } from './suggestion.js';

/** A skeleton leads any further observations through `else`. */
const MOST_EDGES = 6;

/** What may start at the top level of a file. */
export function declarations(file: SourceFile): Suggestion[] {
  const files = [...new Set([file, ...sourcesOf(file).importedFiles(file)])];
  const declared = {
    models: files.flatMap(({ models }) => models),
    controllers: files.flatMap(({ controllers }) => controllers),
  };
  const model = freshHole('Machine', declared.models);
  const controller = freshHole('Policy', declared.controllers);
  const block = freshHole('Drift', file.blocks);
  const controllers = declared.models.flatMap((target) => {
    const { name } = target;
    const header = snippet`controller ${controller} for ${nameText(name)}`;
    const body = skeleton(target);
    return [
      template(`controller for ${name}`, snippet`${header} {\n  ${body}\n}`, 'an outline to fill in'),
      template(`controller for ${name} from`, snippet`${header} from "${hole()}"`, "a solver's policy"),
    ];
  });
  const blocks = declared.controllers.map(({ name }) => {
    const text = snippet`robustness ${block} of ${nameText(name)} {\n  loss ${hole('10%')}\n}`;
    return template(`robustness of ${name}`, text, 'asks for the admissible δ');
  });
  const templates = [
    template('pomdp', smallModel(model), 'a small model to edit'),
    template('pomdp from', snippet`pomdp ${model} from "${hole()}"`, 'a .pomdp or .pomdpx file'),
    ...controllers,
    ...blocks,
    template('import', snippet`import "${hole()}"`, 'another .leeway file'),
  ];
  const covered = new Set(templates.map(({ label }) => label.split(' ')[0]));
  return [...templates, ...FILE.lines.filter((word) => isWord(word) && !covered.has(word)).map(keyword)];
}

function freshHole(stem: string, owners: readonly { readonly name: string }[]): Hole {
  return hole(
    freshName(
      stem,
      owners.map(({ name }) => name),
    ),
  );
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
function skeleton(model: Model): Snippet {
  const actions = itemsOf(model, 'actions').map((action) => plainText(member(action)));
  const observations = itemsOf(model, 'observations');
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
