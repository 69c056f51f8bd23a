// Opens other files: by themselves, or as one log with those that are shown.
import { dirname } from 'node:path';
import { chooseFilesToOpen } from '../../../kit';
import { fullPath } from '../../../system/file-names';
import { requestOf } from '../../../query';
import { rotatedCopies } from '../../../text';
import type { Contribution, Host } from '../host';

export function openFile({ window, file, opener, view, model: { shown } }: Host): Contribution {
  const { source } = file;

  function choose(title: string): Promise<string[]> {
    const initialdir = source.canReopen ? dirname(fullPath(source.paths[0])) : undefined;
    return chooseFilesToOpen(window, { title, initialdir, multiple: true });
  }

  async function open(): Promise<void> {
    const paths = await choose('Open');
    const operands = paths.map((path) => ({ path }));
    if (paths.length > 0) opener.openLog({ operands, merge: paths.length > 1, rotated: false });
  }

  /** Other windows may show the old source, so a new window takes this one's place. */
  async function add(): Promise<void> {
    const paths = await choose('Add files');
    if (paths.length === 0) return;
    const log = requestOf(source);
    const known = source.paths.map(fullPath);
    const added = paths.filter((path) => !known.includes(path)).map((path) => ({ path }));
    const { interp, root } = window.app;
    opener.openLog(
      { ...log, operands: [...log.operands, ...added], merge: true },
      shown.filters,
      interp.call('wm', 'geometry', root.path),
    );
    await window.requestClose();
  }

  /** The folder is not listed before the first page is up. */
  function hasOlderCopies(): boolean {
    const mayHave = view.hasSize && source.canReopen && !requestOf(source).rotated;
    return mayHave && source.paths.some((path) => rotatedCopies(path).length > 0);
  }

  return {
    commands: [
      { label: 'Open...', menu: 'File/open', keys: ['Ctrl+O'], run: open },
      {
        label: 'Open with older copies',
        menu: 'File/open',
        isEnabled: hasOlderCopies,
        run: () => opener.openLog({ ...requestOf(source), rotated: true }, shown.filters),
      },
      { label: 'Add files...', menu: 'File/open', isEnabled: () => source.canReopen, run: add },
    ],
  };
}
