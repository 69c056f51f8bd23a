// Lists the canonically equivalent forms of a character: é is also e with a combining accent, and ệ has five
// forms.
import { caseVariants } from './case-variants';

/** One way to write a character: for each of its code points, the variants that match (four at most). */
export type EquivalentForm = readonly (readonly string[])[];

/**
 * The differences that a search ignores. `case` is as in a regular expression. `unicode` also ignores Unicode
 * normalization, and the difference between a space and a no-break space.
 */
export type Folding = 'none' | 'case' | 'unicode';

const SPACES: readonly string[] = [' ', '\u00a0', '\u2007', '\u202f'];
/** A cluster is a Korean syllable or any other character, with its marks. */
const CLUSTER = /(?:(?:[\u1100-\u1112][\u1161-\u1175]|[\uac00-\ud7a3])[\u11a8-\u11c2]?|.)\p{M}*/gsu;
/** No composed character has more parts than this. A longer cluster has too many orderings to list. */
const MOST_PARTS = 4;
/** Where Unicode's composed characters are, but for Korean syllables, which are computed. */
const COMPOSED_RANGES: readonly (readonly [number, number])[] = [
  [0xc0, 0x30ff],
  [0xfb1d, 0xfb4e],
  [0x11099, 0x11938],
  [0x1d15e, 0x1d1c0],
];

let composedByFirstPart: Map<string, string[]> | undefined;

function partsOf(text: string): string[] {
  return [...text.normalize('NFD')];
}

function listComposed(): Map<string, string[]> {
  const composed = new Map<string, string[]>();
  for (const [first, last] of COMPOSED_RANGES) {
    for (let point = first; point <= last; point++) {
      const character = String.fromCodePoint(point);
      if (character.normalize('NFD') === character) continue;
      const [part] = partsOf(character);
      composed.set(part, [...(composed.get(part) ?? []), character]);
    }
  }
  return composed;
}

function without(parts: readonly string[], taken: readonly string[]): string[] | undefined {
  const rest = [...parts];
  for (const part of taken) {
    if (!rest.includes(part)) return undefined;
    rest.splice(rest.indexOf(part), 1);
  }
  return rest;
}

/** Lists every string that decomposes to these parts. */
function equivalentsOf(parts: readonly string[]): string[] {
  if (parts.length === 0) return [''];
  const composed = (composedByFirstPart ??= listComposed());
  const whole = parts.join('').normalize('NFD');
  const openers = parts.flatMap((part: string, index: number) => [
    part,
    ...(composed.get(part) ?? []),
    [
      ...parts
        .slice(0, index + 1)
        .join('')
        .normalize('NFC'),
    ][0],
  ]);
  return [...new Set(openers)].flatMap((opener: string) => {
    const rest = without(parts, partsOf(opener));
    if (!rest || (opener + rest.join('')).normalize('NFD') !== whole) return [];
    return equivalentsOf(rest).map((ending: string) => opener + ending);
  });
}

function equivalentStringsOf(cluster: string): string[] {
  if (cluster.length === 1 && cluster < '\x80') return [cluster];
  const normalized = [cluster.normalize('NFC'), cluster.normalize('NFD'), cluster];
  const [base, ...marks] = partsOf(cluster);
  if (marks.length >= MOST_PARTS) return normalized;
  // Some letters are composed in one case only, as ǰ is.
  const others = caseVariants(base).flatMap((variant: string) =>
    equivalentsOf([...partsOf(variant), ...marks]),
  );
  return [...normalized, ...others];
}

/** The parts of a string that are each matched as a whole. */
export function clustersOf(text: string, folding: Folding): string[] {
  return folding === 'unicode' ? (text.match(CLUSTER) ?? []) : [...text];
}

/** Lists the forms that match a cluster, with the usual one first. */
export function equivalentFormsOf(cluster: string, folding: Folding): EquivalentForm[] {
  if (folding === 'none') return [[[cluster]]];
  if (folding === 'case') return [[caseVariants(cluster)]];
  const forms = new Map<string, EquivalentForm>();
  for (const equivalent of equivalentStringsOf(cluster)) {
    const form = [...equivalent].map((character: string) =>
      character === ' ' ? SPACES : [...caseVariants(character)].sort(),
    );
    forms.set(JSON.stringify(form), form);
  }
  return [...forms.values()];
}
