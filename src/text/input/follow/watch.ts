import { watch, type FSWatcher } from 'node:fs';
import { basename, dirname } from 'node:path';
import { encodeName } from '../../../system/file-names';

/** Network file systems announce nothing, so a followed file is also looked at this often. */
const POLL_MS = 1000;

/** Calls back when the file, or its name, may have changed. Returns a function that stops it. */
export function watchFile(path: string, follow: boolean, onChange: () => void): () => void {
  const watchers: FSWatcher[] = [];
  const add = (start: () => FSWatcher): void => {
    try {
      watchers.push(start().on('error', onChange).unref());
    } catch {
      // The file is gone, or the system has no more watches. Polling, or the next redraw, will notice
      // changes.
    }
  };
  add(() => watch(encodeName(path), onChange));
  if (follow) {
    add(() =>
      watch(encodeName(dirname(path)), 'buffer', (_event, name) => {
        if (name?.equals(encodeName(basename(path)))) onChange();
      }),
    );
  }
  const timer = follow ? setInterval(onChange, POLL_MS) : undefined;
  return (): void => {
    clearInterval(timer);
    for (const watcher of watchers) watcher.close();
  };
}
