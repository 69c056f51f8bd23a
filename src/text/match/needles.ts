// Lays literal strings out in the kernel's memory, as assembly/literals.ts reads them.
import { Region, kernel } from '../kernel/kernel';
import { caseVariants } from './case-variants';

/** More than the longest pattern needs. */
const ROOM_FOR_A_PATTERN = 24 << 20;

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

  /** The memory is zeroed. */
  allocate(bytes: number): number {
    const address = this.top;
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
  /** In bytes, spelled the usual way. */
  readonly length: number;
  /** For each of those bytes, what it may be. */
  readonly choices: readonly (readonly number[])[];
  /** For each character, its variants in UTF-8, shortest first. */
  readonly characters: readonly (readonly Buffer[])[];
}

function packed(variants: readonly Buffer[]): number[] {
  const words = variants.map((bytes: Buffer) => bytes.readUIntLE(0, bytes.length));
  return [0, 1, 2, 3].map((index: number) => words[index] ?? words[0]);
}

function layOut(choices: number[][], characters: Buffer[][]): Needle {
  const masks = Uint8Array.from(choices, (bytes: number[]) =>
    bytes.reduce((mask: number, byte: number) => mask & ~(byte ^ bytes[0]), 0xff),
  );
  const values = masks.map((mask: number, at: number) => choices[at][0] & mask);
  // Masks are exact for ASCII. Elsewhere the choices of neighbouring bytes depend on each other.
  const exact = choices.every((bytes: number[]) => bytes.length === 1 || bytes[0] < 0x80);
  const record = Uint32Array.of(
    choices.length,
    arena.store(values),
    arena.store(masks),
    characters.length,
    arena.store(Uint32Array.from(characters.flatMap(packed))),
    Number(exact),
  );
  return { address: arena.store(record), length: choices.length, choices, characters };
}

export function createNeedle(text: string, caseSensitive: boolean): Needle {
  const characters = [...text].map((character: string) =>
    (caseSensitive ? [character] : caseVariants(character))
      .map((variant: string) => Buffer.from(variant))
      .sort((a: Buffer, b: Buffer) => a.length - b.length),
  );
  const choices = characters.flatMap((variants: Buffer[]) => {
    const usual = variants.filter((bytes: Buffer) => bytes.length === variants[0].length);
    return [...usual[0].keys()].map((at: number) => [
      ...new Set(usual.map((bytes: Buffer) => bytes[at])),
    ]);
  });
  return layOut(choices, characters);
}

/**
 * A few letters have a variant of another length, as k has the Kelvin sign, and masked bytes miss
 * those. Texts seldom hold one.
 */
export function oddVariantsOf(needles: readonly Needle[]): Buffer[] {
  const odd = new Map<string, Buffer>();
  for (const variants of needles.flatMap((needle: Needle) => needle.characters)) {
    for (const bytes of variants) {
      if (bytes.length !== variants[0].length) odd.set(bytes.toString(), bytes);
    }
  }
  return [...odd.values()];
}

/** Puts a needle at the head of the chain in one slot of a table. */
export function addToChain(heads: number, slot: number, needle: Needle, offset: number): void {
  const { words } = kernel();
  const head = heads / 4 + slot;
  words[head] = arena.store(Uint32Array.of(needle.address, offset, words[head]));
}
