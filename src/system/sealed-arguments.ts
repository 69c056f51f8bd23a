// Some session managers keep a command as one string, and lose the quotes and backslashes in its
// words; Window Maker does. A command that has any, or bytes that are not UTF-8, starts with a
// sealed copy of its arguments.
import { UserError } from './errors';
import { decodeName, encodeName, hasStrayBytes, readableName } from './file-names';

const SEAL = '--sealed=';

function sealOf(args: readonly string[]): string {
  return SEAL + encodeName(args.join('\0')).toString('base64url');
}

export function sealArguments(args: readonly string[]): readonly string[] {
  if (!args.some((word: string) => /["'\\\n]/.test(word) || hasStrayBytes(word))) return args;
  return [sealOf(args), ...args.map(readableName)];
}

/**
 * For XSMP managers, which keep words in lines or in desktop entries, where an empty word, a
 * space or a % may not last. Unless all are plain, the sealed copy stands alone.
 */
export function plainArguments(args: readonly string[]): readonly string[] {
  return args.every((word: string) => /^[\w.:/=+-]+$/.test(word)) ? args : [sealOf(args)];
}

/** The sealed copy, if there is one, counts in place of all the rest. */
export function unsealArguments(args: readonly string[]): readonly string[] {
  if (!args[0]?.startsWith(SEAL)) return args;
  const sealed = args[0].slice(SEAL.length);
  if (!/^[\w-]+$/.test(sealed))
    throw new UserError(`The ${SEAL} of this saved command is damaged.`);
  return decodeName(Buffer.from(sealed, 'base64url')).split('\0');
}
