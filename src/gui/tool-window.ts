// Opens the main window of the image finder or the title-block maker.
import { type Settings, type WindowSpec, AppWindow, TOOL_DEFAULTS } from '../kit';
import { expandedPath } from '../system/files';
import type { Rgb } from '../tk';
import { stateArgument } from './tool-state';

const GREY: Rgb = [0xe0, 0xe0, 0xe0];

interface ToolSpec extends Pick<WindowSpec, 'script' | 'title' | 'iconname' | 'wish'> {
  readonly place: string;
  readonly smallSize: number;
}

export function openToolWindow({ place, smallSize, ...spec }: ToolSpec): AppWindow {
  const palette = (settings: Settings): Rgb => settings.palette ?? GREY;
  const defaults = { ...TOOL_DEFAULTS, smallSize };
  return new AppWindow({ ...spec, defaults, palette, geometry: () => place });
}

/** Saves the value that `state` returns with the session. Call `session.touch` when the value changes. */
export function restoreWithState(window: AppWindow, state: () => object): void {
  let didFit = true;
  window.session.restoreWith(() => {
    const argument = stateArgument(state());
    if (argument === undefined && didFit)
      window.note('This window now holds too much to be restored after a log-out.');
    didFit = argument !== undefined;
    return argument === undefined ? [] : [argument];
  });
}

/** Makes a typed path absolute if it is relative, since a session does not keep the working folder. */
export function absoluteTypedPath(typed: string): string {
  return /^\s*([/~]|$)/.test(typed) ? typed : expandedPath(typed);
}
