// What to tell a user who may not read a file.
import { constants, statSync } from 'node:fs';
import { encodeName } from './file-names';
import { answerOf, shellWord } from './programs';

const UNPRINTABLE = /[\p{Cc}\udc80-\udcff]/gu;

/** A name with control characters or stray bytes takes the form $'...', which stays on one line. */
function typedName(path: string): string {
  const name = path.startsWith('-') ? `./${path}` : path;
  if (name.search(UNPRINTABLE) < 0) return shellWord(name);
  const escape = (character: string): string =>
    encodeName(character).toString('hex').replace(/../g, '\\x$&');
  return `$'${name.replace(/['\\]/g, '\\$&').replace(UNPRINTABLE, escape)}'`;
}

/** The group that would let the user read the file. Root's is not one to join. */
function readingGroup(path: string): string | undefined {
  try {
    const { mode, uid, gid } = statSync(encodeName(path));
    const isBeyondHelp = uid === process.geteuid?.() || process.getgroups?.().includes(gid);
    if (!(mode & constants.S_IRGRP) || gid === 0 || isBeyondHelp) return undefined;
    return answerOf(['getent', 'group', String(gid)])?.split(':')[0];
  } catch {
    // The folder is closed too.
    return undefined;
  }
}

export function deniedMessage(path: string): string {
  const group = readingGroup(path);
  const advice = group ? `Join the group ${group}, which may read it, or try` : 'Try';
  const name = /\p{Cc}/u.test(path) ? typedName(path) : path;
  return `Cannot open ${name}: permission denied. ${advice}: sudo cat ${typedName(path)} | xpg`;
}
