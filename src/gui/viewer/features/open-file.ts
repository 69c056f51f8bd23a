// Opens other files: by themselves, or as one log with those that are shown.
import { isFolder, rotatedCopies } from '../../../text';
import { type Operand, addressOf, requestOf } from '../../../query';
import type { Command, Contribution, FeatureHost } from '../host';
import { addFiles, chooseLogs } from '../reopening';

/** A remote folder cannot be listed here, so a remote file is assumed to have rotated copies. */
function mayHaveCopies(operand: Operand): boolean {
  const { kind, host, path } = addressOf(operand);
  return kind === 'file' && (host !== undefined || rotatedCopies(path).length > 0);
}

export function openFile(host: FeatureHost): Contribution {
  const { file, opener, view } = host;
  const { shown } = host.model;
  const { source } = file;

  async function open(): Promise<void> {
    const paths = await chooseLogs(host, 'Open');
    const operands = paths.map((path) => ({ path }));
    if (paths.length === 0) return;
    if (paths.every(isFolder)) opener.openWorkbench({ operands, merge: true, rotated: true });
    else opener.openLog({ operands, merge: paths.length > 1, rotated: false });
  }

  /** Listing the folder waits until the first page has been drawn. */
  function hasOlderCopies(): boolean {
    const mayHave = view.hasSize && source.canReopen && !requestOf(source).rotated;
    return mayHave && requestOf(source).operands.some(mayHaveCopies);
  }

  const add: Command = {
    label: 'Add files...',
    menu: 'File/open',
    isEnabled: () => source.canReopen,
    run: () => addFiles(host),
  };
  return {
    commands: [
      { label: 'Open...', menu: 'File/open', keys: ['Ctrl+O'], tool: 'Open', run: open },
      {
        label: 'Open with older copies',
        menu: 'File/open',
        isEnabled: hasOlderCopies,
        run: () => opener.openLog({ ...requestOf(source), rotated: true }, shown.filters),
      },
      ...(host.layout.listsSources ? [] : [add]),
    ],
  };
}
