// Asks whether to go on copying a pipe or a compressed file, and says why reading has stopped. Only the oldest
// window on the file shows these dialogs.
import { type AppWindow, ask } from '../../../kit';
import type { Contribution, FeatureHost } from '../host';
import type { ViewedFile } from '../viewed-file';

class ReadingDialogs {
  readonly windows: Set<AppWindow> = new Set();
  private isAsking = false;
  private reportedProblem?: string;

  constructor(private readonly file: ViewedFile) {
    file.source.changed.listen(() => this.update());
    file.source.replaced.listen(() => (this.reportedProblem = undefined));
  }

  update(): void {
    const { source } = this.file;
    const { problem, limit } = source;
    const [window] = this.windows;
    if (!window?.isMapped) return;
    if (limit.waitingAt !== undefined && !this.isAsking)
      void this.askToReadMore(window, limit.waitingAt);
    const wasStopped = limit.wasStopped || source.wasStopped;
    if (problem !== undefined && problem !== this.reportedProblem && !wasStopped)
      window.note(`${this.file.names.full}:\n${problem}`);
    this.reportedProblem = problem;
  }

  private async askToReadMore(window: AppWindow, bytes: number): Promise<void> {
    const { limit } = this.file.source;
    this.isAsking = true;
    const answer = await ask(window, {
      name: 'topmsg',
      title: 'Reading-File Options',
      message: `${bytes / 1e6} megabytes of\n${this.file.names.full}\nhave been copied to a temporary file so far.\n\nRead More, Stop here, or Exit?`,
      choices: ['More', 'Stop', 'Exit'],
    });
    this.isAsking = false;
    if (window.isOpen) limit.answer(answer === 'More');
    if (answer === 'Exit') for (const each of this.windows) void each.requestClose();
    this.update();
  }
}

function createReadingDialogs(file: ViewedFile): ReadingDialogs {
  return new ReadingDialogs(file);
}

export function copyQuestion({ file, window, closed }: FeatureHost): Contribution {
  const dialogs = file.shared(createReadingDialogs);
  dialogs.windows.add(window);
  closed.addEventListener('abort', () => dialogs.windows.delete(window));
  window.app.root.onceMapped(() => dialogs.update());
  return {};
}
