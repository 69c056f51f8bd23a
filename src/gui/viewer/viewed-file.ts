// What the windows on one source share: the source, its names, and whatever features keep for it.
import { basename, dirname } from 'node:path';
import { fullPath, readableName } from '../../system/file-names';
import type { Source } from '../../text';
import { STANDARD_INPUT } from '../../text';

const viewedFiles = new Set<ViewedFile>();

/** Whether a path leads, by any name or link, to a file that some window shows. */
export function isBeingViewed(path: string): boolean {
  return [...viewedFiles].some(
    ({ source }) => source.isAt(path) || source.paths.map(fullPath).includes(fullPath(path)),
  );
}

export class ViewedFile {
  /** A full path, or words for what has none. */
  readonly name: string;
  readonly shortName: string;
  /** The text of the top bar. */
  readonly label: string;

  private readonly closing = new AbortController();
  private readonly sharedStates = new Map<unknown, unknown>();
  private windowCount = 0;

  /** `description` stands for the name of a text that is in no file. */
  constructor(
    readonly source: Source,
    description: string | undefined = source.paths[0] === STANDARD_INPUT
      ? 'standard input'
      : undefined,
  ) {
    const [path] = source.paths;
    const folder = readableName(dirname(path) === '.' ? fullPath('.') : dirname(path));
    this.name = description ?? readableName(fullPath(path));
    this.shortName = description ?? readableName(basename(path));
    this.label = description ? `File: (${description})` : `File: ${this.shortName}  Dir: ${folder}`;
  }

  /** It aborts when the last window on the file has closed. */
  get closed(): AbortSignal {
    return this.closing.signal;
  }

  /** State that all the windows on this file have in common. `create` runs once, and is its key. */
  shared<State>(create: (file: ViewedFile) => State): State {
    if (!this.sharedStates.has(create)) this.sharedStates.set(create, create(this));
    return this.sharedStates.get(create) as State;
  }

  /** Keeps the source open until a window has closed. */
  holdUntil(windowClosed: AbortSignal): void {
    viewedFiles.add(this);
    this.windowCount++;
    windowClosed.addEventListener('abort', () => {
      if (--this.windowCount > 0) return;
      viewedFiles.delete(this);
      this.closing.abort();
      this.source.close();
    });
  }
}
