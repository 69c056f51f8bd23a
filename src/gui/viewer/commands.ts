// Every command of the menu and the keyboard, in one table. To add one, add a row.
import { dirname } from 'node:path';
import { BREAK, chooseFile } from '../../tk';
import { copySelection, selectAll } from './clipboard';
import type { Variables } from './frames/variables';
import type { Viewer } from './viewer';

export interface Command {
  /** With no label, it is not in the menu. */
  readonly label?: string;
  /** As the menu shows them. A key with no Ctrl that types or moves in the entry is left to it. */
  readonly keys: readonly string[];
  /** A switch, which the command flips. */
  readonly switches?: Exclude<keyof Variables, 'searchString' | 'context'>;
  run?(viewer: Viewer, key?: string): unknown;
}

async function openAnother(viewer: Viewer): Promise<void> {
  const initialdir = viewer.content.source.canReopen ? dirname(viewer.file.name) : undefined;
  const path = await chooseFile(viewer.window.app.root, 'open', { title: 'Open', initialdir });
  if (path !== undefined) viewer.openFile(path);
}

async function save(viewer: Viewer, what: 'all' | 'selection'): Promise<void> {
  await (await import('./export')).save(viewer, what);
}

export async function print(viewer: Viewer): Promise<void> {
  await (await import('./export')).print(viewer);
}

async function keepLook({ appearance, status }: Viewer): Promise<void> {
  await appearance.keepAsDefault();
  status.flash('New windows will have this colour and font.');
}

function removeColors({ file }: Viewer): void {
  file.keptPatterns.length = 0;
  file.redraw();
}

function popUpMenu({ optionsBar, area }: Viewer): typeof BREAK {
  optionsBar.popUpMenu(area.text);
  // Tk's own F10 would post the first menu that it finds, which is that of N.
  return BREAK;
}

function page(count: 1 | -1): Command['run'] {
  return ({ pane }: Viewer) => pane.scrollVertically('scroll', String(count), 'pages');
}

/** The menu's columns, and the groups in each. */
export const MENU: readonly (readonly (readonly Command[])[])[] = [
  [
    [
      {
        label: 'Find',
        keys: ['Ctrl+F', '/'],
        run: ({ search }: Viewer, key?: string) => search.focusEntry(key === '/'),
      },
      { label: 'Next hit', keys: ['F3', 'n'], run: ({ search }: Viewer) => search.search() },
      {
        label: 'Previous hit',
        keys: ['Shift+F3', 'N'],
        run: ({ search }: Viewer) => search.search(true),
      },
      {
        label: 'Colour this string',
        keys: ['Ctrl+K'],
        run: ({ search }: Viewer) => search.keepColor(),
      },
      { label: 'Remove string colours', keys: ['Ctrl+U'], run: removeColors },
    ],
    [
      {
        label: 'ShowAllMatches',
        keys: ['Ctrl+Return'],
        run: ({ search }: Viewer) => search.showAllMatches(),
      },
      { label: 'SAM RegExp', keys: ['Ctrl+E'], switches: 'extractRegexp' },
      { label: 'SAM Records', keys: ['Ctrl+R'], switches: 'extractRecords' },
      {
        label: 'Show this row in the file',
        keys: ['Return'],
        run: ({ navigator }: Viewer) => navigator.showInFile(),
      },
    ],
    [
      {
        label: 'Go to line, % or time...',
        keys: ['Ctrl+G'],
        run: ({ navigator }: Viewer) => navigator.ask(),
      },
      { label: 'Top', keys: ['g'], run: ({ navigator }: Viewer) => navigator.goToEdge('first') },
      { label: 'Bottom', keys: ['G'], run: ({ navigator }: Viewer) => navigator.goToEdge('last') },
      { label: 'Page down', keys: ['Space', 'PageDown'], run: page(1) },
      { label: 'Page up', keys: ['b', 'PageUp'], run: page(-1) },
    ],
    [
      {
        label: 'Mark or unmark the line',
        keys: ['Ctrl+M', 'm'],
        run: ({ navigator }: Viewer) => navigator.toggleMark(),
      },
      {
        label: 'Next mark',
        keys: ['F2', ']'],
        run: ({ navigator }: Viewer) => navigator.goToMark(1),
      },
      {
        label: 'Previous mark',
        keys: ['Shift+F2', '['],
        run: ({ navigator }: Viewer) => navigator.goToMark(-1),
      },
    ],
    [
      { label: 'Copy', keys: ['Ctrl+C'], run: copySelection },
      { label: 'Select all', keys: ['Ctrl+A'], run: selectAll },
    ],
  ],
  [
    [
      { label: 'Open...', keys: ['Ctrl+O'], run: openAnother },
      {
        label: 'Save...',
        keys: ['Ctrl+S'],
        run: (viewer: Viewer) => save(viewer, viewer.selection.isManual ? 'selection' : 'all'),
      },
      { label: 'Save all the rows...', keys: [], run: (viewer: Viewer) => save(viewer, 'all') },
      { label: 'Print', keys: ['Ctrl+P'], run: print },
      { label: 'Reload', keys: ['F5'], run: ({ content }: Viewer) => content.source.reload() },
      { label: 'Follow', keys: ['F'], switches: 'follow' },
    ],
    [
      { label: 'Help', keys: ['F1'], run: (viewer: Viewer) => viewer.showHelp() },
      { label: 'Stop long work', keys: ['Escape'], run: (viewer: Viewer) => viewer.cancel() },
      { label: 'Close', keys: ['Ctrl+W', 'q'], run: ({ window }: Viewer) => window.requestClose() },
    ],
    [
      { label: 'Line numbers', keys: ['Ctrl+L', 'l'], switches: 'lineNumbers' },
      { label: 'Wrap', keys: ['w'], switches: 'wrap' },
      {
        label: 'Larger text',
        keys: ['Ctrl++', 'Ctrl+='],
        run: ({ appearance }: Viewer) => appearance.zoom(1),
      },
      {
        label: 'Smaller text',
        keys: ['Ctrl+-'],
        run: ({ appearance }: Viewer) => appearance.zoom(-1),
      },
      {
        label: 'Usual text size',
        keys: ['Ctrl+0'],
        run: ({ appearance }: Viewer) => appearance.zoom(0),
      },
      { label: 'Keep colour and font as default', keys: [], run: keepLook },
    ],
  ],
];

export const COMMANDS: readonly Command[] = [
  ...MENU.flat(2),
  { keys: ['F10'], run: popUpMenu },
  { keys: ['Home'], run: ({ pane }: Viewer) => pane.toStart() },
  { keys: ['End'], run: ({ pane }: Viewer) => pane.toEnd() },
  { keys: ['Up'], run: ({ pane }: Viewer) => pane.scrollVertically('scroll', '-1', 'units') },
  { keys: ['Down'], run: ({ pane }: Viewer) => pane.scrollVertically('scroll', '1', 'units') },
  { keys: ['Left'], run: ({ pane }: Viewer) => pane.scrollSideways('scroll', '-8', 'units') },
  { keys: ['Right'], run: ({ pane }: Viewer) => pane.scrollSideways('scroll', '8', 'units') },
];

export function runCommand(viewer: Viewer, command: Command, key?: string): unknown {
  if (!command.switches) return command.run?.(viewer, key);
  const variable = viewer.variables[command.switches];
  variable.set(!variable.get());
  // The menu is out of sight, so say which way it went.
  return viewer.status.flash(`${command.label}: ${variable.get() ? 'on' : 'off'}`);
}
