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

/** Waits up to LONGEST_WAIT_MS for the session manager. After one timeout, later calls do not wait. */
function waitBriefly(answer: Promise<unknown>): Promise<void> {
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
    // Without SM_CLIENT_ID, a session proxy would also register the window, from its WM_COMMAND.
    setSessionClient(window, previousId ?? '');
    // Window managers read the ID when a window is mapped, so Tcl's events are paused until the ID is known.
    const resume = pauseTclEvents();
    void waitBriefly(this.join(previousId).catch(() => this.leave())).then(resume);
    window.onDestroy(() => {
      if (this.link?.vendor === XSM_VENDOR && !this.wasToldToDie) discardCommand(this.link.id);
      this.disconnect();
    });
  }

  /** Unregisters the window, so that the session manager will not restore it. */
  leave(): void {
    if (!this.hasLeft && this.window.exists) setSessionClient(this.window, undefined);
    this.disconnect();
  }

  private disconnect(): void {
    const { link } = this;
    this.hasLeft = true;
    this.link = undefined;
    this.stopWatching?.();
    if (link) void keepAliveUntilLogOut(waitBriefly(link.sm.close(link.connection)));
  }

  /** Registers with the session manager. Rejects if libSM is not installed. */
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
    // The manager asks only a new client to save at once, so a restored one must publish its command itself.
    void this.publish();
    this.listen();
  }

  private listen(): void {
    const { link } = this;
    if (!link) return;
    this.stopWatching = onceReadable(link.fd, () => {
      void link.sm
        .receive(link.connection)
        .then((state: SmLibrary.ConnectionState) =>
          state === 'open' ? this.listen() : this.leave(),
        );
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
      // The long command would crash xsm at log-in, so this window is left out of the session.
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

  /** Handles SaveYourself. It always replies, even on failure, since the manager waits for the reply. */
  private async save(isLogOut: boolean): Promise<void> {
    try {
      // At log-out, the X server may end as soon as all clients have replied, which ends this process too.
      if (isLogOut) await savesFinished();
      await this.publish();
    } finally {
      await this.link?.sm.reportSaved(this.link.connection);
    }
  }

  /** Handles Die: closes the window with no questions, since the session will restore it. */
  private async die(): Promise<void> {
    this.wasToldToDie = true;
    await savesFinished();
    if (this.window.exists) this.window.destroy();
  }
}
