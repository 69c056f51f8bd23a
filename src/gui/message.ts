// Shows a message in a window, for a command that was started without a terminal.
import { AppWindow, messageText } from '../kit';
import { pack } from '../tk';

export function showMessage(message: string): void {
  const window = new AppWindow({ script: 'xpg', title: 'xpg', iconname: 'xpg', wish: {} });
  const { root } = window.app;
  const close = (): void => window.close();
  // A restored session should not bring back a message.
  window.session.withdraw();
  root.makeDialog();
  messageText(window, root, message);
  const { font } = window.style.button;
  pack({ side: 'top' }, root.button('buttClose', { text: 'Close', font, command: close }));
  root.bind('<Return>', close);
  root.bind('<KP_Enter>', close);
  root.bind('<Escape>', close);
}
