// Compares a line's bytes with fixed words.

export function startsWith(bytes: Uint8Array, at: number, words: Uint8Array): boolean {
  for (let index = 0; index < words.length; index++)
    if (bytes[at + index] !== words[index]) return false;
  return true;
}
