// What to tell a user who may not read a file.
import { constants, statSync } from 'node:fs';
import { encodeName, printable } from './file-names';
import { programOutput, pastablePath } from './programs';

/** Returns a group that the user could join to read the file. Root's group is never suggested. */
function readingGroup(path: string): string | undefined {
  try {
    const { mode, uid, gid } = statSync(encodeName(path));
    const isBeyondHelp = uid === process.geteuid?.() || process.getgroups?.().includes(gid);
    if (!(mode & constants.S_IRGRP) || gid === 0 || isBeyondHelp) return undefined;
    return programOutput(['getent', 'group', String(gid)])?.split(':')[0];
  } catch {
    // The folder cannot be accessed either.
    return undefined;
  }
}

export function deniedMessage(path: string): string {
  const group = readingGroup(path);
  const advice = group ? `Join the group ${group}, which may read it, or try` : 'Try';
  return `Cannot open ${printable(path)}: permission denied. ${advice}: sudo cat ${pastablePath(path)} | xpg`;
}
