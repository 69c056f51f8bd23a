// The Open dialog by itself, for a command that was started with no file.
import { AppWindow, chooseFilesToOpen } from '../kit';
import { type WishOptions, displayOptions } from '../tk';

/** Resolves to full paths, or to none if the user cancels. */
export async function askForFiles(asked: WishOptions, multiple: boolean): Promise<string[]> {
  const wish = displayOptions(asked);
  const window = new AppWindow({ script: 'xpg', title: 'xpg', iconname: 'xpg', wish });
  window.session.withdraw();
  window.app.interp.call('wm', 'withdraw', window.app.root.path);
  try {
    return await chooseFilesToOpen(window, { title: 'Open', multiple, folders: 'too' });
  } finally {
    window.close();
  }
}
