// What the windows on one source share: the source, its names, and whatever features keep for it.
import { fullPath } from '../../system/file-names';
import type { Source } from '../../text';
import { type SourceNames, namesOf } from './source-names';

const viewedFiles = new Set<ViewedFile>();

/** Whether a path leads, by any name or link, to a file that some window shows. */
export function isBeingViewed(path: string): boolean {
  return [...viewedFiles].some(
    ({ source }) => source.isAt(path) || source.paths.map(fullPath).includes(fullPath(path)),
  );
}

export class ViewedFile {
  readonly names: SourceNames;

  private readonly closing = new AbortController();
  private readonly sharedStates = new Map<unknown, unknown>();
  private windowCount = 0;

  /** `description` replaces the file name, for text that does not come from a file. */
  constructor(
    readonly source: Source,
    description?: string,
  ) {
    this.names = namesOf(source, description);
  }

  /** Aborts when the last window on the file has closed. */
  get closed(): AbortSignal {
    return this.closing.signal;
  }

  /** State that all the windows on this file share. `create` runs once, and also serves as the state's key. */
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
