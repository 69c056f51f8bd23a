// Asks the desktop which application opens a type of file.
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { xdgHome } from './files';
import { answerOf, commandWords } from './programs';

/**
 * The names of menu entries, by xdg-mime and by gio, which follow different rules. A name is empty
 * where the type has no default. A program that is missing gives no name.
 */
export function defaultApplications(type: string): string[] {
  const byXdg = answerOf(['xdg-mime', 'query', 'default', type]);
  const report = answerOf(['gio', 'mime', type]);
  const byGio = report && (/^Default application.*: (.*)/.exec(report)?.[1] ?? '');
  return [byXdg, byGio].filter((name) => name !== undefined);
}

/** The words of a menu entry's command. There are none if the entry cannot be read. */
export function commandOfEntry(name: string): string[] {
  const shared = (process.env.XDG_DATA_DIRS || '/usr/local/share:/usr/share').split(':');
  const path = [xdgHome('DATA'), ...shared]
    .map((folder) => join(folder, 'applications', name))
    .find((candidate) => existsSync(candidate));
  try {
    return commandWords((path && /^Exec\s*=(.*)/m.exec(readFileSync(path, 'utf8'))?.[1]) ?? '');
  } catch {
    return [];
  }
}
