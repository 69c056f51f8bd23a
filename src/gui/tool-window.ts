// This makes the main window of a companion tool.
import type { Settings, WindowSpec } from '../kit';
import { AppWindow, TOOL_LOOK } from '../kit';
import type { Rgb } from '../tk';

const GREY: Rgb = [0xe0, 0xe0, 0xe0];

interface ToolSpec extends Pick<WindowSpec, 'script' | 'title' | 'iconname' | 'wish'> {
  readonly place: string;
  readonly smallSize: number;
}

export function openToolWindow({ place, smallSize, ...spec }: ToolSpec): AppWindow {
  const palette = (settings: Settings): Rgb => settings.palette ?? GREY;
  return new AppWindow({
    ...spec,
    look: { ...TOOL_LOOK, smallSize },
    palette,
    geometry: () => place,
  });
}
