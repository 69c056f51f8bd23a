// The names by which a window refers to the file or files that it shows.
import { basename, dirname, parse } from 'node:path';
import { fullPath, readableName } from '../../system/file-names';
import { type MergeRequest, type Operand, addressOf, isLocal, requestOf } from '../../query';
import { type Source, STANDARD_INPUT } from '../../text';

const MOST_NAMES = 3;
const LONGEST_COMMAND = 40;

export interface SourceNames {
  /** The name with its folder, where there is one. */
  readonly full: string;
  readonly short: string;
  /** The text of the top bar. */
  readonly label: string;
  /** The start of the default file name for saving. */
  readonly stem: string;
}

function listed(names: readonly string[]): string {
  const more = names.length - MOST_NAMES;
  return [...names.slice(0, MOST_NAMES), ...(more > 0 ? [`${more} more`] : [])].join(' + ');
}

function commonFolder(paths: readonly string[]): string {
  let folder = dirname(paths[0] ?? '/');
  while (folder !== '/' && !paths.every((path) => path.startsWith(`${folder}/`)))
    folder = dirname(folder);
  return folder;
}

function isNamedByPath(operand: Operand): boolean {
  return isLocal(operand) && operand.label === undefined && operand.path !== STANDARD_INPUT;
}

/** The name of an operand that has a label, or is not a local file. */
function ownNameOf({ path, label, isCommand }: Operand): string {
  if (label !== undefined) return label;
  if (!isCommand)
    return path === STANDARD_INPUT ? 'standard input' : path.replace(/(?<=\bjournal):$/, '');
  const letters = [...path.trim().replace(/\s+/g, ' ')];
  return letters.length > LONGEST_COMMAND
    ? `${letters.slice(0, LONGEST_COMMAND - 1).join('')}…`
    : letters.join('');
}

function stemOf(operand: Operand): string {
  if (isNamedByPath(operand)) return readableName(parse(fullPath(operand.path)).name);
  return readableName(ownNameOf(operand))
    .split(/[^\p{L}\p{N}_]+/u)
    .filter(Boolean)
    .join('-');
}

function namesOfMany({ operands, merge, rotated }: MergeRequest): SourceNames {
  const named = operands.filter(isNamedByPath).map(({ path }) => fullPath(path));
  const others = operands.filter((operand) => !isNamedByPath(operand)).map(ownNameOf);
  const folder = commonFolder(named);
  const ends = named.map((path) => path.slice(folder.length).replace(/^\/(?=.)/, '') || path);
  const isOneStream =
    operands.length === 1 && ['journal', 'command'].includes(addressOf(operands[0]).kind);
  const qualifiers = [merge && 'merged', rotated && 'with older copies'].filter(Boolean).join(', ');
  const short = readableName(
    listed([...ends, ...others]) + (qualifiers && !isOneStream ? ` (${qualifiers})` : ''),
  );
  const [first] = operands;
  return {
    full: named.length > 0 ? `${short}, in ${readableName(folder)}` : short,
    short,
    label: named.length > 0 ? `Files: ${short}  Dir: ${readableName(folder)}` : `Source: ${short}`,
    stem: (operands.length === 1 && first.path !== STANDARD_INPUT && stemOf(first)) || 'merged',
  };
}

/** `description` replaces the file name, for text that does not come from a file. */
export function namesOf(source: Source, description?: string): SourceNames {
  if (source.hasParts) return namesOfMany(requestOf(source));
  const [path] = source.paths;
  const words = description ?? (path === STANDARD_INPUT ? 'standard input' : undefined);
  if (words)
    return { full: words, short: words, label: `File: (${words})`, stem: parse(words).name };
  const folder = readableName(dirname(path) === '.' ? fullPath('.') : dirname(path));
  const short = readableName(basename(path));
  return {
    full: readableName(fullPath(path)),
    short,
    label: `File: ${short}  Dir: ${folder}`,
    stem: parse(short).name,
  };
}
