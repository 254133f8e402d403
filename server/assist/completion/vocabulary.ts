import type * as ast from '../../../src/language/generated/ast.js';
import { sourcesOf } from '../../../src/language/workspace/sources.js';
import { InputError } from '../../../src/model/diagnostic.js';
import { declaredNames, isName, sketchOf, unquoted, type Declaration } from '../sketch.js';

export interface Name {
  readonly name: string;
  /** The keyword that declares it, or `value`, `local` or `visible`. */
  readonly kind: string;
  readonly arity: number;
}

/** A model or a controller, with the file whose folder its paths start from. */
export interface Owner {
  readonly name: string;
  readonly declaration: Declaration;
  readonly file: ast.SourceFile;
}

/** The names that half-typed text declares and imports. */
export class Vocabulary {
  private readonly owners: Owner[];

  constructor(
    private readonly file: ast.SourceFile,
    declarations: readonly Declaration[],
  ) {
    const sources = sourcesOf(file);
    const direct = declarations.flatMap((declaration) => {
      const path = declaration.header[0].image === 'import' ? pathIn(declaration) : undefined;
      const target = path === undefined ? [] : sources.imported({ $type: 'Import', $container: file, path });
      return target instanceof InputError ? [] : target;
    });
    const imported = new Set(direct.flatMap((each) => [each, ...sources.importedFiles(each)]));
    imported.delete(file);
    this.owners = [...ownersIn(file, declarations), ...[...imported].flatMap((each) => ownersIn(each, sketchOf(each)))];
  }

  declaredBy(keyword: string): Owner[] {
    return this.owners.filter(({ declaration }) => declaration.header[0].image === keyword);
  }

  /** The declaration's own names, and those of the controller and the model that it is for. */
  namesAround(declaration: Declaration, file = this.file): Name[] {
    const [keyword, , , target] = declaration.header.map(({ image }) => unquoted(image));
    const outerKeyword = { robustness: 'controller', controller: 'pomdp' }[keyword];
    const outer = this.declaredBy(outerKeyword ?? '').find(({ name }) => name === target);
    const around = outer ? this.namesAround(outer.declaration, outer.file) : [];
    // A model's functions may read the state, which a controller never sees.
    return [...namesIn(declaration, file), ...around.filter(({ kind }) => kind !== 'def')];
  }
}

function ownersIn(file: ast.SourceFile, declarations: readonly Declaration[]): Owner[] {
  return declarations.flatMap((declaration) => {
    const name = declaration.header.at(1);
    return name && isName(name) ? { name: unquoted(name.image), declaration, file } : [];
  });
}

function pathIn({ header }: Declaration): string | undefined {
  const token = header.find(({ tokenType }) => tokenType.name === 'STRING');
  return token && unquoted(token.image);
}

function namesIn(declaration: Declaration, file: ast.SourceFile): Name[] {
  const path = declaration.header[0].image === 'pomdp' ? pathIn(declaration) : undefined;
  if (path === undefined) {
    const declared = declaration.statements.flatMap(declaredNames);
    return declared.map(({ token, kind, arity }) => ({ name: unquoted(token.image), kind, arity }));
  }
  const { lists, visible = [] } = sourcesOf(file).importedNames({ $container: file, path } as ast.Model);
  return [
    ...lists.flatMap(({ kind, items }) => items.map(({ name }) => ({ name, kind, arity: 0 }))),
    ...visible.map((name) => ({ name, kind: 'visible', arity: 0 })),
  ];
}
