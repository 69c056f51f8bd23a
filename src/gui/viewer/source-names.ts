// What a window calls the file, or the files, that it shows.
import { basename, dirname, parse } from 'node:path';
import { fullPath, readableName } from '../../system/file-names';
import { requestOf } from '../../query';
import { type Source, STANDARD_INPUT } from '../../text';

const MOST_NAMES = 3;

export interface SourceNames {
  /** It tells the folder too, where there is one. */
  readonly full: string;
  readonly short: string;
  /** The text of the top bar. */
  readonly label: string;
  /** What the name of a saved copy starts with. */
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

function namesOfMany(source: Source): SourceNames {
  const { merge, rotated } = requestOf(source);
  const named = source.paths.filter((path) => path !== STANDARD_INPUT).map(fullPath);
  const piped = named.length < source.paths.length ? ['standard input'] : [];
  const folder = commonFolder(named);
  const ends = named.map((path) => path.slice(folder.length).replace(/^\/(?=.)/, '') || path);
  const manner = [merge && 'merged', rotated && 'with older copies'].filter(Boolean).join(', ');
  const short = readableName(`${listed([...ends, ...piped])} (${manner})`);
  return {
    full: named.length > 0 ? `${short}, in ${readableName(folder)}` : short,
    short,
    label: `Files: ${short}  Dir: ${readableName(folder)}`,
    stem: source.paths.length === 1 && ends[0] ? readableName(parse(ends[0]).name) : 'merged',
  };
}

/** `description` stands for the name of a text that is in no file. */
export function namesOf(source: Source, description?: string): SourceNames {
  const { merge, rotated } = requestOf(source);
  if (merge || rotated) return namesOfMany(source);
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
