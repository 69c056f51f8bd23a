// Copies the shell command that opens this window again.
import { COPY_COMMAND_LABEL, copyCommand } from '../copy-command';
import type { Contribution, FeatureHost } from '../host';

export function commandLine(host: FeatureHost): Contribution {
  const run = (): void => copyCommand(host);
  return { commands: [{ label: COPY_COMMAND_LABEL, menu: 'Edit/copy', keys: ['Ctrl+Y'], run }] };
}
