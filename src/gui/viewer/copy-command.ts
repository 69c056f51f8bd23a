// Copies to the clipboard the shell command that shows the same entries as a window.
import {
  type MergeRequest,
  filterWords,
  isPipe,
  requestOf,
  shellLine,
  withFullPath,
} from '../../query';
import { copyToClipboard } from '../../tk';
import type { FeatureHost } from './host';

export const COPY_COMMAND_LABEL = 'Copy as command';

/**
 * The log with full paths, so that its command works from any folder. Pipes cannot be reread, and are left out.
 */
export function rereadableLog(log: MergeRequest): MergeRequest {
  return { ...log, operands: log.operands.filter(({ path }) => !isPipe(path)).map(withFullPath) };
}

/** The command that opens `log` as this window shows it. */
export function windowCommand(host: FeatureHost, log: MergeRequest): string {
  const { shown } = host.model;
  const options = [
    ...(host.saved().workbench ? ['--workbench'] : []),
    ...(host.saved().showsUnstamped ? ['--show-unstamped'] : []),
    ...shown.filters.flatMap(filterWords),
    ...(shown.columns ? ['--columns', shown.columns.join()] : []),
    ...(log.follow ? ['--follow'] : []),
  ];
  return shellLine(options, log);
}

export function copyCommand(host: FeatureHost): void {
  const log = requestOf(host.file.source);
  const rereadable = rereadableLog(log);
  copyToClipboard(host.window.app.root, windowCommand(host, rereadable));
  host.notices.flash(
    rereadable.operands.length < log.operands.length
      ? 'The command is on the clipboard, without the pipe that this text came through.'
      : 'The command is on the clipboard.',
  );
}
