// Picks the words to look for from the log itself, so that any file gets a fair set.
import { closeSync, openSync, readSync } from 'node:fs';

const SAMPLE_BYTES = 4 << 20;
const WORD = /\p{L}{5,12}/gu;

export interface Vocabulary {
  /** Returns `count` words that are each in about `share` of the lines, the closest first. */
  near(share: number, count: number): string[];
  /** Words with letters outside ASCII. They need not be in the file. */
  readonly nonAscii: readonly string[];
}

function sampleOf(path: string): string[] {
  const fd = openSync(path, 'r');
  const bytes = Buffer.alloc(SAMPLE_BYTES);
  const length = readSync(fd, bytes);
  closeSync(fd);
  return bytes.toString('utf8', 0, length).split('\n');
}

export function vocabularyOf(path: string): Vocabulary {
  const lines = sampleOf(path);
  const counts = new Map<string, number>();
  for (const line of lines) {
    for (const word of new Set(line.toLowerCase().match(WORD))) {
      counts.set(word, (counts.get(word) ?? 0) + 1);
    }
  }
  const isAscii = (word: string): boolean => /^[a-z]+$/.test(word);
  // Words made only of the letters a to f are taken for parts of hexadecimal numbers.
  const words = [...counts.keys()].filter((word: string) => !/^[a-f]+$/.test(word));
  if (!words.some(isAscii)) throw new Error(`${path} has no words of five letters to look for.`);
  const found = words.filter((word: string) => !isAscii(word));
  return {
    near(share: number, count: number): string[] {
      const distance = (word: string): number =>
        Math.abs(Math.log((counts.get(word) ?? 0) / lines.length / share));
      return words
        .filter(isAscii)
        .sort((a: string, b: string) => distance(a) - distance(b))
        .slice(0, count);
    },
    nonAscii: found.length > 0 ? found.slice(0, 3) : ['zürich', 'москва'],
  };
}
