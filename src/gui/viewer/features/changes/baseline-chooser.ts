// Chooses, shows and drops the good run that the report compares with.
import { basename, dirname } from 'node:path';
import { PACK_RIGHT, PACK_STRETCHED, chooseFilesToOpen } from '../../../../kit';
import { isLocal, isPipe, requestOf } from '../../../../query';
import { UserError } from '../../../../system/errors';
import { fullPath, printable, readableName } from '../../../../system/file-names';
import { type Button, type Frame, pack } from '../../../../tk';
import type { Command, FeatureHost } from '../../host';
import type { Changes } from '../../model/changes';

const TITLE = 'Compare with a good run';

function namesOf([first, ...others]: readonly string[]): string {
  const name = printable(readableName(basename(first)));
  return others.length > 0 ? `${name} and ${others.length} more` : name;
}

export class BaselineChooser {
  constructor(
    private readonly host: FeatureHost,
    private readonly changes: Changes,
    private readonly showReport: () => void,
  ) {}

  get commands(): Command[] {
    const menu = 'File/files';
    return [
      { label: `${TITLE}...`, menu, keys: ['L'], run: () => this.choose('too') },
      { label: `${TITLE}'s folder...`, menu, run: () => this.choose('only') },
      {
        label: 'Drop the good run',
        menu,
        isEnabled: () => this.paths.length > 0,
        run: () => this.use([]),
      },
    ];
  }

  /** The row has two buttons, since a desktop's chooser takes files or a folder, never both. */
  buildRow(parent: Frame): Frame {
    const { window, closed } = this.host;
    const { smallButton, smallLabel } = window.style;
    const row = parent.frame('fRgood');
    const label = row.label('label', { ...smallLabel, anchor: 'w' });
    const button = (name: string, text: string, command: () => unknown): Button =>
      row.button(name, { ...smallButton, text, command });
    const chooseButtons = [
      button('buttFOLDER', 'Folder...', () => this.choose('only')),
      button('buttFILES', 'Files...', () => this.choose('too')),
    ];
    const drop = button('buttDROP', 'Drop', () => this.use([]));
    pack({ ...PACK_STRETCHED, padx: 8 }, label);
    let shownText: string | undefined;
    const update = (): void => {
      const isInUse = this.paths.length > 0;
      const text = isInUse ? `Good run: ${namesOf(this.paths)}` : `${TITLE}:`;
      if (text === shownText) return;
      label.configure({ text: (shownText = text) });
      for (const each of [...chooseButtons, drop]) each.hide();
      pack({ ...PACK_RIGHT, before: label.path }, ...(isInUse ? [drop] : chooseButtons));
    };
    this.changes.changed.listenUntil(closed, update);
    update();
    return row;
  }

  private get paths(): readonly string[] {
    return this.changes.scope.baselines ?? [];
  }

  private async choose(folders: 'too' | 'only'): Promise<void> {
    const { window, file } = this.host;
    const own = requestOf(file.source)
      .operands.filter((each) => isLocal(each) && !isPipe(each.path))
      .map(({ path }) => fullPath(path));
    const paths = await chooseFilesToOpen(window, {
      title: TITLE,
      initialdir: own.length > 0 ? dirname(own[0]) : undefined,
      multiple: folders === 'too',
      folders,
    });
    if (paths.length === 0 || !window.isOpen) return;
    const judged = paths.find((path) => own.includes(fullPath(path)) || file.source.isAt(path));
    if (judged !== undefined)
      throw new UserError(`${judged}\nis being judged, so it cannot be the good run too.`);
    this.use(paths);
  }

  private use(paths: readonly string[]): void {
    this.changes.compareWith(paths);
    this.showReport();
    this.host.window.session.touch();
  }
}
