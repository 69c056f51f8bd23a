// Some session managers, such as Window Maker, store a command as one string and lose its quotes and
// backslashes. So a command with any of those, or with bytes that are not UTF-8, starts with a "sealed" copy
// of its arguments: one option that holds them all in base64.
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
 * Makes arguments safe for XSMP managers, which may lose an empty word, a space or a %. Unless every word is
 * plain, only the sealed copy is given.
 */
export function plainArguments(args: readonly string[]): readonly string[] {
  return args.every((word: string) => /^[\w.:/=+-]+$/.test(word)) ? args : [sealOf(args)];
}

/** Returns the arguments in the sealed copy if there is one, ignoring the rest, or else `args`. */
export function unsealArguments(args: readonly string[]): readonly string[] {
  if (!args[0]?.startsWith(SEAL)) return args;
  const sealed = args[0].slice(SEAL.length);
  if (!/^[\w-]+$/.test(sealed))
    throw new UserError(`The ${SEAL} of this saved command is damaged.`);
  return decodeName(Buffer.from(sealed, 'base64url')).split('\0');
}
