// Themes, WinColor, TxtFont, zoom and EditVars.
import type { Contribution, FeatureHost } from '../../host';
import type { Theme } from '../../view-state';
import { Appearance } from './appearance';

const THEME_LABELS: Readonly<Record<Theme, string>> = {
  classic: 'Classic blue theme',
  light: 'Light theme',
  dark: 'Dark theme',
};

export function appearance(host: FeatureHost): Contribution {
  const { window, view, widgets, notices, initial, opener } = host;
  const look = new Appearance(window, initial, opener.openHelp);
  const apply = (): void => view.setAppearance(look.textBackground, look.font);

  async function keep(): Promise<void> {
    await look.keepAsDefault();
    notices.flash('New windows will have this theme, colour and font.');
  }

  apply();
  look.changed.listen(apply);
  widgets.area.text.bindWheel('Control', (notches) => look.zoom(-Math.sign(notches)));
  return {
    commands: [
      {
        label: 'Larger text',
        menu: 'View/size',
        keys: ['Ctrl++', 'Ctrl+='],
        run: () => look.zoom(1),
      },
      { label: 'Smaller text', menu: 'View/size', keys: ['Ctrl+-'], run: () => look.zoom(-1) },
      { label: 'Usual text size', menu: 'View/size', keys: ['Ctrl+0'], run: () => look.zoom(0) },
      { label: 'Keep theme, colour and font as default', menu: 'View/look', run: keep },
      {
        menu: 'View/theme',
        choices: {
          labels: THEME_LABELS,
          current: () => window.theme,
          choose: (name) => look.setTheme(name as Theme),
        },
      },
      {
        label: 'Window colour...',
        menu: 'View/look',
        button: 'buttcolor',
        run: () => look.chooseColor(),
      },
      {
        label: 'Text font...',
        menu: 'View/look',
        button: 'buttfont',
        run: () => look.chooseFont(),
      },
      {
        label: 'Edit the settings...',
        menu: 'Edit/settings',
        button: 'buttvars',
        run: async () => (await import('../../../../kit/settings-editing')).editSettings(),
      },
    ],
    // WinColor and TxtFont are for one window only.
    inherited: () => ({ theme: look.theme }),
    saved: () => look.state,
  };
}
