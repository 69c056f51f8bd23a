// The viewer's main window, before it has any widgets: title, size and place, as in the original.
import { AppWindow, CLASSIC_BLUE } from '../../kit';
import { type Application, type WishOptions, adoptScreenScale } from '../../tk';
import { roomyGeometry, startingGeometry } from './placement';
import { rememberedSize } from './state/window-size';
import { parsed } from './themes';
import type { Theme, ViewState } from './view-state';

export function openViewerWindow(
  title: string,
  wish: WishOptions,
  view: ViewState,
  parent?: Application,
  usualTheme?: () => Theme,
): AppWindow {
  const window = new AppWindow({
    script: 'shofil.tk',
    title,
    iconname: 'xpg',
    wish,
    theme: view.theme,
    usualTheme,
    palette: () => view.theme && CLASSIC_BLUE,
    ownColor: (app: Application) =>
      view.color === undefined
        ? undefined
        : parsed('colour', view.color, (text) => app.rgbOf(text)),
    // A side panel needs more of the screen than the text alone.
    geometry: (settings, app) =>
      view.panel === undefined
        ? startingGeometry(settings, app, parent)
        : roomyGeometry(settings, app.screen, adoptScreenScale(app), rememberedSize()),
  });
  const { fonts, root } = window.app;
  // The original measures with a font name that it never defines, which Tk takes for a family.
  const font = 'sans-serif';
  root.wm({
    minsize: [
      window.style.px(24) + fonts.measure(font, 'Exit  Help  Print  File: wwwwwwwwwwww'),
      window.style.px(68) + 3 * fonts.lineHeight(font),
    ],
  });
  return window;
}
