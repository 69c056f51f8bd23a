// Where the shells look for a user's completion scripts.
import { existsSync } from 'node:fs';
import { homedir } from 'node:os';
import { join } from 'node:path';
import { xdgHome } from '../system/files';
import { findProgram, shellWord } from '../system/programs';
import { COMPLETED_COMMANDS, completionScript } from './completion';

interface CompletionFile {
  readonly path: string;
  readonly content: string;
}

/** zsh has no standard folder for a user's scripts, but a user who has one of these has it in fpath. */
function usualZshFolders(): string[] {
  const home = process.env.ZDOTDIR || homedir();
  return [
    ...['.zfunc', '.zsh/completions', '.zsh/completion'].map((name) => join(home, name)),
    join(homedir(), '.oh-my-zsh/cache/completions'),
  ].filter((folder) => existsSync(folder));
}

function ownZshFolder(): string {
  return join(xdgHome('DATA'), 'zsh/site-functions');
}

export function completionFiles(purpose: 'install' | 'uninstall'): CompletionFile[] {
  const bashHome =
    process.env.BASH_COMPLETION_USER_DIR?.split(':')[0] || join(xdgHome('DATA'), 'bash-completion');
  const zshFolders = [...usualZshFolders(), ownZshFolder()];
  return [
    // bash and fish load a script by the name of the command.
    ...COMPLETED_COMMANDS.flatMap((command) => [
      {
        path: join(bashHome, 'completions', command),
        content: completionScript('bash', [command]),
      },
      {
        path: join(xdgHome('CONFIG'), `fish/completions/${command}.fish`),
        content: completionScript('fish', [command]),
      },
    ]),
    ...(purpose === 'install' ? zshFolders.slice(0, 1) : zshFolders).map((folder) => ({
      path: join(folder, '_xpg'),
      content: completionScript('zsh'),
    })),
  ];
}

/** What the user must still do for completion in zsh, or '' if nothing. */
export function zshAdvice(): string {
  if (!findProgram('zsh') || usualZshFolders().length > 0) return '';
  return `For completion in zsh, put this before compinit in .zshrc: fpath+=(${shellWord(ownZshFolder())})\n`;
}
