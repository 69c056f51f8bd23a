// Puts the shell line that shows a window's entries on the clipboard.
import { filterWords, isPipe, requestOf, shellLine, withFullPath } from '../../query';
import { copyToClipboard } from '../../tk';
import type { Host } from './host';

export const COPY_COMMAND_LABEL = 'Copy as command';

/** Its paths are full ones, so it works from any folder. */
export function copyCommand(host: Host): void {
  const {
    model: { shown },
    window,
    notices,
    initial,
  } = host;
  const log = requestOf(shown.source);
  const files = log.operands.filter(({ path }) => !isPipe(path));
  const options = [
    ...(initial.workbench ? ['--workbench'] : []),
    ...(host.saved().showsUnstamped ? ['--show-unstamped'] : []),
    ...shown.filters.flatMap(filterWords),
    ...(shown.columns ? ['--columns', shown.columns.join()] : []),
    ...(log.follow ? ['--follow'] : []),
  ];
  const operands = files.map(withFullPath);
  copyToClipboard(window.app.root, shellLine(options, { ...log, operands }));
  notices.flash(
    files.length < log.operands.length
      ? 'The command is on the clipboard, without the pipe that this text came through.'
      : 'The command is on the clipboard.',
  );
}
