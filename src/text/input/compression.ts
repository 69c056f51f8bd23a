// Compressed input is known by its first bytes, and unpacked by the system's own programs. They
// run beside the window, and hand over what they have read before they complain of damage.

export interface Compression {
  readonly name: string;
  readonly debianPackage: string;
  readonly command: readonly string[];
  /** Against the first bytes, in hexadecimal. */
  readonly magic: RegExp;
}

export const MAGIC_LENGTH = 10;

const COMPRESSIONS: readonly Compression[] = [
  { name: 'gzip', debianPackage: 'gzip', command: ['gzip', '-dc'], magic: /^1f8b08/ },
  { name: 'xz', debianPackage: 'xz-utils', command: ['xz', '-dc'], magic: /^fd377a585a00/ },
  {
    name: 'bzip2',
    debianPackage: 'bzip2',
    command: ['bzip2', '-dc'],
    magic: /^425a683[1-9](314159265359|177245385090)/,
  },
  {
    name: 'zstd',
    debianPackage: 'zstd',
    command: ['zstd', '-dc', '--long=31'],
    magic: /^(28b52ffd|5.2a4d18)/,
  },
];

export function compressionOf(head: Buffer): Compression | undefined {
  const hex = head.toString('hex', 0, MAGIC_LENGTH);
  return COMPRESSIONS.find(({ magic }: Compression) => magic.test(hex));
}

/** Whether a stream's first bytes are too few to tell. A short line of text need not wait. */
export function mayBeMagic(head: Buffer): boolean {
  return (
    head.length < MAGIC_LENGTH &&
    !head.includes(0x0a) &&
    /^(1f|fd|42|28|5.2a)/.test(head.toString('hex'))
  );
}
