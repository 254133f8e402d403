import {
  AstUtils,
  DefaultLinker,
  DefaultNameProvider,
  DefaultScopeComputation,
  MultiMap,
  URI,
  stream,
  type AstNode,
  type AstNodeDescription,
  type CstNode,
  type LangiumCoreServices,
  type LocalSymbols,
  type ReferenceInfo,
  type Scope,
  type ScopeProvider,
} from 'langium';
import type { Item, Reference } from '../generated/ast.js';
import { binderOf, usedName, visibleNames, type Use } from '../names/lookup.js';
import { uriOf } from '../syntax/places.js';
import { importedPlaceOf } from './stand-ins.js';

const BUILTIN_URI = URI.parse('leeway-builtin:/');

/** Shows Langium's linker and completion the namespaces that the compiler uses. A lookup costs a few map reads. */
export class LeewayScopeProvider implements ScopeProvider {
  private readonly descriptions = new WeakMap<AstNode, AstNodeDescription>();

  constructor(private readonly services: LangiumCoreServices) {}

  getScope({ container }: ReferenceInfo): Scope {
    const namespaces = visibleNames(container as Use);
    const getElement = (name: string): AstNodeDescription | undefined => {
      const node = namespaces.find((names) => names.has(name))?.get(name);
      return node && this.describe(node, name);
    };
    return {
      getElement,
      getElements: (name) => stream([getElement(name)]).nonNullable(),
      getAllElements: () =>
        stream(new Set(namespaces.flatMap((names) => [...names.keys()])))
          .map(getElement)
          .nonNullable(),
    };
  }

  private describe(node: AstNode, name: string): AstNodeDescription {
    let description = this.descriptions.get(node);
    if (!description) {
      description = node.$cstNode
        ? this.services.workspace.AstNodeDescriptionProvider.createDescription(node, name, AstUtils.getDocument(node))
        : describeStandIn(node, name);
      this.descriptions.set(node, description);
    }
    return description;
  }
}

function describeStandIn(node: AstNode, name: string): AstNodeDescription {
  const place = importedPlaceOf(node);
  const path = place ? `/${(node as Item).$container.kind}/${name}` : `/${name}`;
  return { node, name, type: node.$type, documentUri: place ? uriOf(place.file) : BUILTIN_URI, path };
}

/** The checks and the editor's features resolve names by `targetOf`, so a reference is linked only if someone reads it. */
export class OnDemandLinker extends DefaultLinker {
  override async link(): Promise<void> {}
}

export class LeewayScopeComputation extends DefaultScopeComputation {
  override async collectLocalSymbols(): Promise<LocalSymbols> {
    return new MultiMap();
  }
}

/** A fresh index in a head is a declaration, though it is parsed as a reference. */
export class LeewayNameProvider extends DefaultNameProvider {
  override getName(node: AstNode): string | undefined {
    return isBinder(node) ? usedName(node) : super.getName(node);
  }

  override getNameNode(node: AstNode): CstNode | undefined {
    return isBinder(node) ? node.target.$refNode : super.getNameNode(node);
  }
}

function isBinder(node: AstNode): node is Reference {
  return node.$type === 'Reference' && node.$containerProperty === 'indices' && binderOf(node as Reference) === node;
}
