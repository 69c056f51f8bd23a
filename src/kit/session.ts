// Tells session managers how to bring a window back: by XSMP, and by WM_COMMAND (ICCCM, appendix C).
import { hostname } from 'node:os';
import { packageFile } from '../system/package';
import { throttled } from '../system/pacing';
import { sealArguments } from '../system/sealed-arguments';
import { type Application, type WishOptions, wishArguments } from '../tk';
import { keepAliveUntilLogOut } from './lifetime';
import { type RestartCommand, SessionClient } from './session-client';

const UPDATE_INTERVAL_MS = 100;

export class Session {
  /** Call when anything that `describe` reports has changed: some managers never ask. */
  readonly touch: () => void = throttled(UPDATE_INTERVAL_MS, () => this.write());

  private readonly client?: SessionClient;
  private describe: () => readonly string[] = () => [];
  private isWithdrawn = false;
  private isMapped = false;
  private written = '';

  /** Until the window is mapped, `wish.geometry` is saved as its geometry. */
  constructor(
    private readonly app: Application,
    private readonly script: string,
    private readonly wish: WishOptions,
  ) {
    const { root } = app;
    // Window Maker takes all windows with no group leader for one program, and saves only one.
    root.wm({ client: hostname(), group: root.path });
    // The manager waits for the property to be written, even if nothing has changed.
    root.onProtocol('WM_SAVE_YOURSELF', () => this.write(true));
    root.onceMapped(() => (this.isMapped = true));
    root.bind('<Configure>', this.touch);
    this.write();
    void keepAliveUntilLogOut(app.closed);
    if (process.env.SESSION_MANAGER) this.client = new SessionClient(root, () => this.command());
  }

  /** `describe` gives the arguments, other than wish's, that restore the window's current state. */
  restoreWith(describe: () => readonly string[]): void {
    this.describe = describe;
    this.write();
  }

  /** Keeps the session manager from bringing this window back, whatever is called later. */
  withdraw(): void {
    this.isWithdrawn = true;
    this.client?.leave();
    this.app.root.wm({ command: [] });
  }

  private command(): RestartCommand {
    // Drop `-use`, since the container window will not exist in the next session.
    const wish = { ...this.wish, use: undefined };
    if (this.isMapped) wish.geometry = this.app.root.geometry;
    // Full paths, since a manager's PATH may hold neither Node nor xpg.
    const program = [process.execPath, packageFile(`scripts/${this.script}`)] as const;
    const own = this.describe().map((word: string) => word.replaceAll('\0', ''));
    return { program, args: [...wishArguments(wish), ...own] };
  }

  private write(always: boolean = false): void {
    const { root } = this.app;
    if (!root.exists) return;
    if (this.isWithdrawn) return this.withdraw();
    const { program, args } = this.command();
    const command = [...program, ...sealArguments(args)];
    if (always || command.join('\0') !== this.written) root.wm({ command });
    this.written = command.join('\0');
  }
}
