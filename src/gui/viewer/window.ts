// The viewer's main window, before it has any widgets: title, size and place, as in the original.
import { AppWindow, CLASSIC_BLUE } from '../../kit';
import { type Application, type WishOptions, applyScreenScale } from '../../tk';
import { largeGeometry, startingGeometry } from './placement';
import { rememberedSize } from './state/window-size';
import { parseOrExplain } from './themes';
import type { Theme, ViewState } from './view-state';

export function openViewerWindow(
  title: string,
  wish: WishOptions,
  view: ViewState,
  parent?: Application,
  preferredTheme?: () => Theme,
): AppWindow {
  const window = new AppWindow({
    script: 'shofil.tk',
    title,
    iconname: 'xpg',
    wish,
    theme: view.theme,
    preferredTheme,
    palette: () => view.theme && CLASSIC_BLUE,
    colorOverride: (app: Application) =>
      view.color === undefined
        ? undefined
        : parseOrExplain('colour', view.color, (text) => app.rgbOf(text)),
    // A side panel needs more of the screen than the text alone.
    geometry: (settings, app) =>
      view.panel === undefined
        ? startingGeometry(settings, app, parent)
        : largeGeometry(settings, app.screen, applyScreenScale(app), rememberedSize()),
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
