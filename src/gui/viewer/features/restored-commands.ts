// Asks before a restored session runs its commands again. Meanwhile the window shows its other sources.
import { ask } from '../../../kit';
import { fullPath, printable } from '../../../system/file-names';
import type { Contribution, FeatureHost } from '../host';

export function restoredCommands({ window, initial, opener, notices }: FeatureHost): Contribution {
  let { awaitedLog } = initial;
  if (!awaitedLog) return {};
  const log = awaitedLog;
  const commands = log.operands.filter(({ isCommand }) => isCommand).map(({ path }) => path);

  async function askAndRun(): Promise<void> {
    const [these, them] =
      commands.length === 1 ? ['this command', 'it'] : ['these commands', 'them'];
    const message = [
      `This window was reading the output of ${these}:\n`,
      ...commands.map((command) => `    ${printable(command)}`),
      `\nRun ${them} again, in ${printable(fullPath('.'))}?`,
    ].join('\n');
    // Skip is first, and so the default: a Return at log-in may be meant for another window.
    const choices = ['Skip', 'Run'] as const;
    const answer = await ask(window, { name: 'toprun', title: 'Run again?', message, choices });
    if (!window.isOpen) return;
    awaitedLog = undefined;
    window.session.touch();
    if (answer === 'Run')
      opener.openLikeThis(log, { line: initial.line, columns: initial.columns });
    if (answer === 'Run' || commands.length === log.operands.length) await window.requestClose();
    else notices.flash(`The other sources are shown, without ${these}.`);
  }

  window.app.root.onceMapped(askAndRun);
  return { saved: () => ({ awaitedLog }) };
}
