// Asks the desktop which application opens a type of file.
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { xdgHome } from './files';
import { programOutput, commandWords } from './programs';

/**
 * Returns the names of the default .desktop entries according to xdg-mime and gio, which follow different
 * rules. A name is empty if the type has no default. A program that is missing or fails adds nothing.
 */
export function defaultApplications(type: string): string[] {
  const byXdg = programOutput(['xdg-mime', 'query', 'default', type]);
  const report = programOutput(['gio', 'mime', type]);
  const byGio = report && (/^Default application.*: (.*)/.exec(report)?.[1] ?? '');
  return [byXdg, byGio].filter((name) => name !== undefined);
}

/** Returns the words of a .desktop entry's Exec line, or none if the entry cannot be read. */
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
