// Recognizes compressed input by its first bytes.
import { UserError } from '../../../system/errors';

export interface Compression {
  readonly name: string;
  /** The program that unpacks it. gzip needs none, since Node holds zlib. */
  readonly program?: { readonly command: readonly string[]; readonly debianPackage: string };
  /** Matches the first bytes, written in hexadecimal. */
  readonly magic: RegExp;
}

const MAGIC_LENGTH = 10;

const COMPRESSIONS: readonly Compression[] = [
  { name: 'gzip', magic: /^1f8b08/ },
  {
    name: 'xz',
    program: { command: ['xz', '-dc'], debianPackage: 'xz-utils' },
    magic: /^fd377a585a00/,
  },
  {
    name: 'bzip2',
    program: { command: ['bzip2', '-dc'], debianPackage: 'bzip2' },
    magic: /^425a683[1-9](314159265359|177245385090)/,
  },
  {
    name: 'zstd',
    program: { command: ['zstd', '-dc', '--long=31'], debianPackage: 'zstd' },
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

export class DamageError extends UserError {
  constructor(
    format: string,
    readonly detail: string,
  ) {
    super(`The ${format} data is damaged (${detail}). This is what could be read.`);
  }
}
