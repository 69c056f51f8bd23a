// Lays literal strings out in the kernel's memory, as assembly/literals.ts reads them.
import { UserError } from '../../system/errors';
import { Region, kernel } from '../kernel/kernel';
import { isAsciiText } from './term';
import {
  type Folding,
  type EquivalentForm,
  clustersOf,
  equivalentFormsOf,
} from './equivalent-forms';

/** More bytes than the longest term needs. */
const ROOM_FOR_A_PATTERN = 24 << 20;
/** The kernel reads a little past what it is given. */
const SPARE_BYTES = 128;
const MOST_MARKERS_PER_LEAD_BYTE = 4;

/** Memory for needles. When it runs low it is emptied, and matchers lay theirs out again. */
class Arena {
  generation = 0;
  private top: number = Region.needles;

  makeRoom(): void {
    if (Region.end - this.top >= ROOM_FOR_A_PATTERN) return;
    kernel().bytes.fill(0, Region.needles, this.top);
    this.top = Region.needles;
    this.generation++;
  }

  /** Returns the address of `bytes` bytes of zeroed memory. */
  allocate(bytes: number): number {
    const address = this.top;
    if (address + bytes > Region.end - SPARE_BYTES) {
      throw new UserError(
        'The search string is too complex: its letters have too many Unicode forms. Shorten it.',
      );
    }
    this.top += Math.ceil(bytes / 16) * 16;
    return address;
  }

  store(content: Uint8Array | Uint32Array): number {
    const address = this.allocate(content.byteLength);
    kernel().bytes.set(new Uint8Array(content.buffer), address);
    return address;
  }
}

export const arena: Arena = new Arena();

export interface Needle {
  readonly address: number;
  /** The length in bytes of the usual form (see equivalent-forms.ts). */
  readonly length: number;
  /** For each byte of the usual form, the values that it may have. */
  readonly choices: readonly (readonly number[])[];
  /** The length in bytes of the longest form. */
  readonly longest: number;
  readonly firstBytes: ReadonlySet<number>;
  /** A match that is not in the usual form holds one of these characters. None is ASCII. */
  readonly unusualCharacters: ReadonlySet<string>;
}

/** A letter with its combining marks. `address` is the root of its trie of forms. */
type Cluster = Omit<Needle, 'length'>;

function lengthOf(text: string): number {
  return Buffer.byteLength(text);
}

function packed(variants: readonly string[]): number[] {
  const words = variants.map((text: string) => Buffer.from(text).readUIntLE(0, lengthOf(text)));
  return [0, 1, 2, 3].map((index: number) => words[index] ?? words[0]);
}

/** Stores forms as a trie. Those with a common prefix share nodes, so the kernel never backtracks. */
function storeTrie(forms: readonly EquivalentForm[], depth: number): number {
  if (forms.length === 0 || forms.some(({ length }: EquivalentForm) => length === depth)) return 0;
  if (forms.length === 1) {
    return forms[0]
      .slice(depth)
      .reduceRight((next: number, variants: readonly string[]) => storeNode(variants, next, 0), 0);
  }
  const variants = forms[0][depth];
  const alike = forms.filter((form: EquivalentForm) => form[depth][0] === variants[0]);
  const others = forms.filter((form: EquivalentForm) => !alike.includes(form));
  return storeNode(variants, storeTrie(alike, depth + 1), storeTrie(others, depth));
}

function storeNode(variants: readonly string[], next: number, otherwise: number): number {
  return arena.store(Uint32Array.of(...packed(variants), next, otherwise));
}

function shortestVariants(variants: readonly string[]): string[] {
  const shortest = Math.min(...variants.map(lengthOf));
  return variants.filter((variant: string) => lengthOf(variant) === shortest);
}

function byteChoices(variants: readonly string[]): number[][] {
  const encoded = variants.map((variant: string) => Buffer.from(variant));
  return [...encoded[0].keys()].map((at: number) => [
    ...new Set(encoded.map((bytes: Buffer) => bytes[at])),
  ]);
}

function longestLength(form: EquivalentForm): number {
  return form.reduce(
    (sum: number, variants: readonly string[]) => sum + Math.max(...variants.map(lengthOf)),
    0,
  );
}

function createCluster(forms: readonly EquivalentForm[]): Cluster {
  const [usual, ...others] = forms;
  // The masked comparison misses a case variant of another length, such as the Kelvin sign for k.
  const masked = usual.map(shortestVariants);
  const usualCharacters = new Set(masked.flat());
  const markers = others.flatMap((form: EquivalentForm) => {
    const beyondAscii = form.filter((variants: readonly string[]) => !variants.some(isAsciiText));
    const unusual = beyondAscii.findLast(
      ([first]: readonly string[]) => !usualCharacters.has(first),
    );
    return unusual ?? beyondAscii.flat();
  });
  const longer = usual.flat().filter((variant: string) => !usualCharacters.has(variant));
  const openers = forms.flatMap((form: EquivalentForm) => form[0]);
  return {
    address: storeTrie(forms, 0),
    choices: masked.flatMap(byteChoices),
    longest: Math.max(...forms.map(longestLength)),
    firstBytes: new Set(openers.map((opener: string) => Buffer.from(opener)[0])),
    unusualCharacters: new Set([...longer, ...markers]),
  };
}

function layOut(clusters: readonly Cluster[]): Needle {
  const choices = clusters.flatMap((cluster: Cluster) => cluster.choices);
  const masks = Uint8Array.from(choices, (bytes: readonly number[]) =>
    bytes.reduce((mask: number, byte: number) => mask & ~(byte ^ bytes[0]), 0xff),
  );
  const values = masks.map((mask: number, at: number) => choices[at][0] & mask);
  // Masks are exact for ASCII. Elsewhere the choices of neighbouring bytes depend on each other.
  const exact = choices.every((bytes: readonly number[]) => bytes.length === 1 || bytes[0] < 0x80);
  const record = Uint32Array.of(
    choices.length,
    arena.store(values),
    arena.store(masks),
    clusters.length,
    arena.store(Uint32Array.from(clusters, (cluster: Cluster) => cluster.address)),
    Number(exact),
  );
  return {
    address: arena.store(record),
    length: choices.length,
    choices,
    longest: clusters.reduce((sum: number, cluster: Cluster) => sum + cluster.longest, 0),
    firstBytes: clusters[0].firstBytes,
    unusualCharacters: new Set(
      clusters.flatMap((cluster: Cluster) => [...cluster.unusualCharacters]),
    ),
  };
}

export function createNeedles(texts: readonly string[], folding: Folding): Needle[] {
  const known = new Map<string, Cluster>();
  const clusterFor = (text: string): Cluster => {
    const cluster = known.get(text) ?? createCluster(equivalentFormsOf(text, folding));
    known.set(text, cluster);
    return cluster;
  };
  return texts.map((text: string) => layOut(clustersOf(text, folding).map(clusterFor)));
}

/**
 * Returns byte strings such that any match that the masked comparison misses contains one of them. Each
 * costs a pass over the text, so a large set with one lead byte is reduced to its common prefixes.
 */
export function markersOfUnusualForms(needles: readonly Needle[]): Buffer[] {
  const byLead = new Map<string, Set<string>>();
  for (const character of new Set(
    needles.flatMap((needle: Needle) => [...needle.unusualCharacters]),
  )) {
    const bytes = Buffer.from(character).toString('latin1');
    byLead.set(bytes[0], (byLead.get(bytes[0]) ?? new Set<string>()).add(bytes));
  }
  return [...byLead.values()].flatMap((whole: Set<string>) => {
    let markers = [...whole];
    for (let length = 2; markers.length > MOST_MARKERS_PER_LEAD_BYTE; length--) {
      markers = [...new Set(markers.map((marker: string) => marker.slice(0, length)))];
    }
    return markers.map((marker: string) => Buffer.from(marker, 'latin1'));
  });
}

/** Puts a needle at the head of the chain in one slot of a table. */
export function addToChain(heads: number, slot: number, needle: Needle, offset: number): void {
  const { words } = kernel();
  const head = heads / 4 + slot;
  words[head] = arena.store(Uint32Array.of(needle.address, offset, words[head]));
}
