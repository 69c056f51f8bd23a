// One window as a client of the X Session Management Protocol.
import { clientIdArgument, takeClientId } from '../system/client-id';
import { plainArguments } from '../system/sealed-arguments';
import { type Toplevel, onceReadable, pauseTclEvents, setSessionClient } from '../tk';
import { keepAliveUntilLogOut, savesFinished } from './lifetime';
import type * as SmLibrary from './sm-library';
import { XSM_VENDOR, discardCommand, shortCommand } from './xsm-command';

export interface RestartCommand {
  readonly program: readonly [node: string, script: string];
  readonly args: readonly string[];
}

const LONGEST_WAIT_MS = 250;

let isManagerSlow = false;

/** Waits a moment for the manager. Once it has missed that, it is not waited for again. */
function briefly(answer: Promise<unknown>): Promise<void> {
  return new Promise((resolve: () => void) => {
    if (isManagerSlow) return resolve();
    const timer = setTimeout(() => {
      isManagerSlow = true;
      resolve();
    }, LONGEST_WAIT_MS);
    const onAnswer = (): void => {
      clearTimeout(timer);
      resolve();
    };
    answer.then(onAnswer, onAnswer);
  });
}

export class SessionClient {
  private link?: SmLibrary.Registration & { readonly sm: typeof SmLibrary };
  private stopWatching?: () => void;
  private hasLeft = false;
  private wasToldToDie = false;

  constructor(
    private readonly window: Toplevel,
    private readonly command: () => RestartCommand,
  ) {
    const previousId = takeClientId();
    // A proxy for WM_COMMAND adopts any window that is mapped without this property.
    setSessionClient(window, previousId ?? '');
    // Window managers read the id when a window is mapped, which Tcl's next event would do.
    const resume = pauseTclEvents();
    void briefly(this.join(previousId).catch(() => this.leave())).then(resume);
    window.onDestroy(() => {
      if (this.link?.vendor === XSM_VENDOR && !this.wasToldToDie) discardCommand(this.link.id);
      this.disconnect();
    });
  }

  /** The manager forgets the window. */
  leave(): void {
    if (!this.hasLeft && this.window.exists) setSessionClient(this.window, undefined);
    this.disconnect();
  }

  private disconnect(): void {
    const { link } = this;
    this.hasLeft = true;
    this.link = undefined;
    this.stopWatching?.();
    if (link) void keepAliveUntilLogOut(briefly(link.sm.close(link.connection)));
  }

  /** Rejects where there is no libSM. */
  private async join(previousId: string | undefined): Promise<void> {
    const sm = await import('./sm-library');
    if (this.hasLeft) return;
    const registration = await sm.register(previousId, {
      saveYourself: (isLogOut: boolean) => void this.save(isLogOut),
      die: () => void this.die(),
    });
    this.link = registration && { ...registration, sm };
    if (!registration || this.hasLeft) return this.leave();
    setSessionClient(this.window, registration.id);
    // A client that comes back is not asked to save at once, as a new one is.
    void this.publish();
    this.listen();
  }

  private listen(): void {
    const { link } = this;
    if (!link) return;
    this.stopWatching = onceReadable(link.fd, () => {
      void link.sm
        .receive(link.connection)
        .then((health: SmLibrary.Health) => (health === 'open' ? this.listen() : this.leave()));
    });
  }

  private async publish(): Promise<void> {
    const { link } = this;
    if (!link) return;
    const { program, args } = this.command();
    const words = plainArguments(args);
    let restart: readonly string[] = [...program, clientIdArgument(link.id), ...words];
    try {
      if (link.vendor === XSM_VENDOR) restart = await shortCommand(link.id, restart);
    } catch {
      // One window that stays away is better than a log-in that crashes.
      return this.leave();
    }
    await link.sm.setProperties(link.connection, {
      // xsm runs this file, with the command as its arguments.
      Program: restart[0],
      UserID: process.env.LOGNAME || process.env.USER || String(process.getuid?.()),
      ProcessID: String(process.pid),
      CloneCommand: [...program, ...words],
      RestartCommand: restart,
    });
  }

  /** The manager gets its answer whatever happens, since it would wait for it. */
  private async save(isLogOut: boolean): Promise<void> {
    try {
      // The X server may go as soon as the manager has its answers, and the process with it.
      if (isLogOut) await savesFinished();
      await this.publish();
    } finally {
      await this.link?.sm.reportSaved(this.link.connection);
    }
  }

  /** Nothing is asked, since the window comes back as it is. */
  private async die(): Promise<void> {
    this.wasToldToDie = true;
    await savesFinished();
    if (this.window.exists) this.window.destroy();
  }
}
