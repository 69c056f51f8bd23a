// Opens the main window of a companion tool.
import { type Settings, type WindowSpec, AppWindow, TOOL_LOOK } from '../kit';
import { typedPath } from '../system/files';
import type { Rgb } from '../tk';
import { stateArgument } from './tool-state';

const GREY: Rgb = [0xe0, 0xe0, 0xe0];

interface ToolSpec extends Pick<WindowSpec, 'script' | 'title' | 'iconname' | 'wish'> {
  readonly place: string;
  readonly smallSize: number;
}

export function openToolWindow({ place, smallSize, ...spec }: ToolSpec): AppWindow {
  const palette = (settings: Settings): Rgb => settings.palette ?? GREY;
  const look = { ...TOOL_LOOK, smallSize };
  return new AppWindow({ ...spec, look, palette, geometry: () => place });
}

/** A restored session gets the value that `state` returns. Call `session.touch` when that changes. */
export function restoreWithState(window: AppWindow, state: () => object): void {
  let didFit = true;
  window.session.restoreWith(() => {
    const argument = stateArgument(state());
    if (argument === undefined && didFit)
      window.note('This window now holds too much to come back with it after a log-out.');
    didFit = argument !== undefined;
    return argument === undefined ? [] : [argument];
  });
}

/** Makes a typed path absolute if it is relative, since a session does not keep the working folder. */
export function lastingPath(typed: string): string {
  return /^\s*([/~]|$)/.test(typed) ? typed : typedPath(typed);
}
