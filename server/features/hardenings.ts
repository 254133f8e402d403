import type { StudyRequest } from '../../src/analysis/requests.js';
import type { HardenResult } from '../../src/model/hardening.js';
import type { OpenBlock, Snapshot } from '../documents/snapshot.js';

/** A block as it was when a hardening ended. One in a file that was never opened has no fingerprint. */
export interface HardenedBlock {
  readonly file: string;
  readonly name: string;
  readonly fingerprint?: string;
}

/** What past hardenings add to a report, for as long as their blocks stay as they were. */
export class Hardenings {
  private known: { readonly result: HardenResult; readonly sides: readonly HardenedBlock[] }[] = [];

  /** `sides` has the present block, and then the new one if there is one. */
  note(result: HardenResult, sides: readonly HardenedBlock[]): void {
    const others = this.known.filter(({ sides: [{ file, name }] }) => file !== sides[0].file || name !== sides[0].name);
    this.known = [...others, { result: { ...result, text: '' }, sides }];
  }

  /** These blocks, and the other side of each that is in the same file. */
  withPartners(snapshot: Snapshot, chosen: readonly OpenBlock[]): OpenBlock[] {
    const sides = this.about(snapshot, chosen).flatMap((hardening) => hardening.sides);
    const isPartner = (block: OpenBlock): boolean =>
      sides.some((side) => side.file === snapshot.file && is(block, side));
    return snapshot.blocks.filter((block) => chosen.includes(block) || isPartner(block));
  }

  /** What was found for these blocks, and the other sides that lie in other files. */
  additionsTo(
    snapshot: Snapshot,
    blocks: readonly OpenBlock[],
  ): { hardenings: HardenResult[]; studies: StudyRequest[] } {
    const relevant = this.about(snapshot, blocks);
    const elsewhere = relevant.flatMap(({ sides }) => sides).filter(({ file }) => file !== snapshot.file);
    return {
      hardenings: relevant.map(({ result }) => result),
      studies: elsewhere.map(({ file, name }) => ({ ...snapshot.request, file, name })),
    };
  }

  private about(snapshot: Snapshot, chosen: readonly OpenBlock[]): Hardenings['known'] {
    const isAmong = (blocks: readonly OpenBlock[]) => (side: HardenedBlock) => blocks.some((block) => is(block, side));
    return this.known.filter(({ sides }) => {
      const here = sides.filter(({ file }) => file === snapshot.file);
      return here.some(isAmong(chosen)) && here.every(isAmong(snapshot.blocks));
    });
  }
}

function is({ declaration, fingerprint }: OpenBlock, side: HardenedBlock): boolean {
  return declaration.name === side.name && fingerprint === (side.fingerprint ?? fingerprint);
}
