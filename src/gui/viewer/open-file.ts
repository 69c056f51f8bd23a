// What the windows on one file share: its source, marks and coloured strings, and the questions
// and news that concern them all.
import { basename } from 'node:path';
import { ask } from '../../kit';
import { fullPath, readableName } from '../../system/file-names';
import type { Pattern, Source } from '../../text';
import { STANDARD_INPUT } from '../../text';
import { fileLabel } from './frames/top-bar';
import { Marks } from './state/marks';
import type { Viewer } from './viewer';

const openFiles = new Set<OpenFile>();

/** Whether a path leads, by any name or link, to a file that some window shows. */
export function isBeingViewed(path: string): boolean {
  return [...openFiles].some(
    ({ source }: OpenFile) => source.isAt(path) || fullPath(source.path) === fullPath(path),
  );
}

export class OpenFile {
  /** A full path, or words for what has none. */
  readonly name: string;
  readonly shortName: string;
  readonly label: string;
  readonly marks: Marks;
  /** By the number of their colour. */
  readonly keptPatterns: (Pattern | undefined)[] = [];

  private readonly viewers = new Set<Viewer>();
  private isAsking = false;
  private toldProblem?: string;

  constructor(
    readonly source: Source,
    description: string | undefined = source.path === STANDARD_INPUT ? 'standard input' : undefined,
  ) {
    this.name = description ?? readableName(fullPath(source.path));
    this.shortName = description ?? readableName(basename(source.path));
    this.label = description ? `File: (${description})` : fileLabel(readableName(source.path));
    this.marks = new Marks(source);
    this.marks.changed.listen(() => this.redraw());
    source.changed.listen(() => this.tellNews());
    source.replaced.listen(() => (this.toldProblem = undefined));
  }

  get wholeFileViewer(): Viewer | undefined {
    return [...this.viewers].find((viewer: Viewer) => !viewer.content.extract);
  }

  /** The source closes with the last of them. */
  add(viewer: Viewer): void {
    openFiles.add(this);
    this.viewers.add(viewer);
    viewer.window.app.root.onceMapped(() => this.tellNews());
    viewer.window.app.root.onDestroy(() => {
      this.viewers.delete(viewer);
      if (this.viewers.size > 0) return;
      openFiles.delete(this);
      this.marks.close();
      this.source.close();
    });
  }

  /** The strip is for the newest extract alone. */
  showOverview(from: Viewer): void {
    const newest = [...this.viewers].findLast((viewer: Viewer) => viewer.content.extract);
    if (from === newest) this.wholeFileViewer?.overview.show(from.content.extract);
  }

  redraw(): void {
    for (const viewer of this.viewers) viewer.pane.redraw();
  }

  private tellNews(): void {
    const { problem, limit } = this.source;
    const [viewer] = this.viewers;
    if (!viewer?.window.isMapped) return;
    if (limit.waitingAt !== undefined && !this.isAsking)
      void this.askToReadMore(viewer, limit.waitingAt);
    if (problem !== undefined && problem !== this.toldProblem && !limit.wasStopped)
      viewer.window.note(`${this.name}:\n${problem}`);
    this.toldProblem = problem;
  }

  private async askToReadMore({ window }: Viewer, bytes: number): Promise<void> {
    const { limit } = this.source;
    this.isAsking = true;
    const answer = await ask(window, {
      name: 'topmsg',
      title: 'Reading-File Options',
      message: `${bytes / 1e6} megabytes of\n${this.name}\nhave been copied to a temporary file so far.\n\nRead More, Stop here, or Exit?`,
      choices: ['More', 'Stop', 'Exit'],
    });
    this.isAsking = false;
    if (window.isOpen) limit.answer(answer === 'More');
    if (answer === 'Exit') for (const viewer of this.viewers) void viewer.window.requestClose();
    this.tellNews();
  }
}
