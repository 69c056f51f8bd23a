// The menu of saved views: using one in place, and saving the present one by name.
import { ask, keepAlive, prompt } from '../../../../kit';
import { hasView, readView, saveView, viewNames } from '../../../../query';
import { expandedPath } from '../../../../system/files';
import type { Menu } from '../../../../tk';
import { COPY_COMMAND_LABEL, copyCommand } from '../../copy-command';
import type { Contribution, FeatureHost } from '../../host';
import { ViewSwitcher } from './switching';

const SAVE_LABEL = 'Save this view...';
const TOOL = 'Views';

export function views(host: FeatureHost): Contribution {
  const { window, notices, widgets } = host;
  const { root } = window.app;
  const switcher = new ViewSwitcher(host.model);
  let lastName = '';
  let menu: Menu | undefined;

  function use(name: string): void {
    switcher.use(readView(name));
    lastName = name;
    notices.flash(`This is the view "${name}". Ctrl+Z goes back.`);
  }

  async function mayReplace(name: string): Promise<boolean> {
    const message = `There is a view "${name}" already.`;
    const question = { name: 'topreplace', title: 'Save the view', message };
    return (await ask(window, { ...question, choices: ['Replace', 'Cancel'] })) === 'Replace';
  }

  async function save(): Promise<void> {
    const message = 'A name for the filters that are on, the templates and the columns:';
    const question = { name: 'topview', title: 'Save the view', message };
    const typed = (await prompt(window, question, lastName))?.trim();
    if (!typed) return;
    const name = typed.includes('/') ? expandedPath(typed) : typed;
    if (hasView(name) && !(await mayReplace(name))) return;
    await keepAlive(saveView(name, switcher.present));
    lastName = name;
    if (window.isOpen) notices.flash(`The view "${name}" is saved. V or --view brings it back.`);
  }

  /** The menu opens under the toolbar's button, or else at the corner of the text. */
  function menuPlace(): [x: number, y: number] {
    const { interp } = root;
    const measure = (what: string, path: string): number =>
      interp.callForNumber('winfo', what, path);
    const button = interp
      .callForList('winfo', 'children', '.fRtools')
      .find(
        (path) =>
          interp.succeeds(path, 'cget', '-text') && interp.call(path, 'cget', '-text') === TOOL,
      );
    const path = button ?? widgets.area.text.path;
    return [
      measure('rootx', path),
      measure('rooty', path) + (button ? measure('height', path) : 0),
    ];
  }

  function showMenu(): void {
    const names = viewNames();
    menu?.destroy();
    menu = root.menu('views', { font: window.style.fonts.small, tearoff: false });
    for (const name of names) menu.add('command', { label: name, command: () => use(name) });
    if (names.length === 0)
      menu.add('command', { label: 'No view is saved yet', state: 'disabled' });
    menu.add('separator');
    menu.add('command', { label: SAVE_LABEL, accelerator: 'Ctrl+D', command: save });
    menu.add('command', {
      label: COPY_COMMAND_LABEL,
      accelerator: 'Ctrl+Y',
      command: () => copyCommand(host),
    });
    menu.popUp(...menuPlace());
  }

  return {
    commands: [
      { label: 'Saved views...', menu: 'File/save', keys: ['V'], tool: TOOL, run: showMenu },
      { label: SAVE_LABEL, menu: 'File/save', keys: ['Ctrl+D'], run: save },
    ],
  };
}
