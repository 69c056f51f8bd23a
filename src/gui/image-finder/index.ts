// The image finder: it counts, lists or shows the files that meet some criteria.
import { dirname } from 'node:path';
import { type AppWindow, showNote, chooseFilesToOpen } from '../../kit';
import { UserError } from '../../system/errors';
import { expandedPath } from '../../system/files';
import { throttled } from '../../system/pacing';
import { findProgram, startProgram } from '../../system/programs';
import type { WishOptions } from '../../tk';
import { readState, textOf } from '../tool-state';
import { absoluteTypedPath, openToolWindow, restoreWithState } from '../tool-window';
import { showHelp, viewText } from '../viewer';
import { type Criteria, type FoundFiles, findFiles, withArguments } from './find-files';
import { FinderFrames, labels } from './frames';

const VIEWERS: Readonly<Record<string, readonly string[]>> = {
  1: ['display', '-geometry', '+15+30'],
  2: ['ffplay'],
  3: ['eog', '-c', '-n', '-f'],
};

const PROGRESS_INTERVAL_MS = 100;

/** The value of each of the frames' fields. Saved commands hold these names and values. */
type SavedCriteria = Readonly<Record<string, string>>;

function readCriteria(state: string): SavedCriteria {
  const entries = Object.entries(readState(state));
  return Object.fromEntries(entries.map(([name, value]) => [name, textOf(value)]));
}

function limitOf(what: string, typed: string): number | undefined {
  if (typed.trim() === '') return undefined;
  if (/^\+?\d+$/.test(typed.trim())) return Number(typed);
  throw new UserError(`${what}: "${typed.trim()}" is not a whole number from 0 up.`);
}

/** Escapes the line ends in a path, so that each file takes one line of the list. */
function listed(path: Buffer): Buffer {
  const escaped = path
    .toString('latin1')
    .replaceAll('\n', '\\n')
    .replaceAll('\r', '\\r')
    .replaceAll('\x1b', '\\e')
    .replaceAll('\b', '\\b');
  return Buffer.from(`${escaped}\n`, 'latin1');
}

function summary(
  start: string,
  { mask }: Criteria,
  { unreadableFolders: count }: FoundFiles,
): string {
  const skipped =
    count > 0
      ? `\n\n${count} unreadable ${count === 1 ? 'folder was' : 'folders were'} skipped.`
      : '';
  return `${start} 'found' with the\ncurrent file mask:\n   ${mask}\n\nand other GUI settings.${skipped}`;
}

function tally({ paths, unreadableFolders }: FoundFiles, what: 'found' | 'shown'): string {
  return `${paths.length} ${what}${unreadableFolders > 0 ? `; unreadable folders: ${unreadableFolders}` : ''}`;
}

class ImageFinder {
  private readonly frames: FinderFrames;
  private job?: AbortController;

  constructor(
    private readonly window: AppWindow,
    saved: SavedCriteria,
  ) {
    const help = (): void => showHelp('image-finder.hlp', window.inheritedWish, undefined, window);
    const stop = (): void => this.job?.abort();
    this.frames = new FinderFrames(window, {
      exit: () => window.close(),
      help,
      launch: () => this.run((abort: AbortSignal) => this.launch(abort)),
      count: () => this.run((abort: AbortSignal) => this.count(abort)),
      show: () => this.run((abort: AbortSignal) => this.list(abort)),
      stop,
      browse: () => this.browse(),
    });
    const { root } = window.app;
    root.onceMapped(() => this.frames.maskEntry.showEnd());
    root.bind('<F1>', help);
    root.bind('<Escape>', stop);
    root.onDestroy(stop);
    for (const [name, field] of Object.entries(this.frames.fields)) {
      if (name in saved) field.set(saved[name]);
      field.onChange(window.session.touch);
    }
    restoreWithState(window, () => this.savedCriteria);
  }

  private get savedCriteria(): SavedCriteria {
    const { fields } = this.frames;
    const typed = Object.entries(fields).map(([name, field]) => [name, field.get()] as const);
    return { ...Object.fromEntries(typed), mask: absoluteTypedPath(fields.mask.get()) };
  }

  /** A new job cancels one that is under way. */
  private async run(work: (abort: AbortSignal) => Promise<string>): Promise<void> {
    this.job?.abort();
    const job = (this.job = new AbortController());
    let result = '';
    try {
      result = await work(job.signal);
    } catch (error) {
      if (job.signal.aborted) result = 'Stopped.';
      else if (error instanceof UserError) showNote(this.window, error.message, 'topErr');
      else this.window.report(error);
    }
    if (this.job !== job) return;
    this.job = undefined;
    this.frames.showProgress(result, false);
  }

  private get criteria(): Criteria {
    const { mask, levels, sense, size, sizeIs, age, ageIs, type } = this.frames.fields;
    const kilobytes = limitOf('File Size', size.get());
    const days = limitOf('File Age', age.get());
    if (mask.get().trim() === '')
      throw new UserError('Type a folder and a mask first, such as ~/Pictures/*.jpg');
    return {
      mask: expandedPath(mask.get().trim()),
      allLevels: levels.get() === 'all',
      caseSensitive: sense.get() === labels.SENSE,
      size:
        kilobytes === undefined
          ? undefined
          : { limit: kilobytes, isBigger: sizeIs.get() === 'bigger' },
      age: days === undefined ? undefined : { limit: days, isOlder: ageIs.get() === 'older' },
      type: type.get().trim(),
    };
  }

  /** Results are never cached, since files may have been added or removed. */
  private async find(criteria: Criteria, abort: AbortSignal): Promise<FoundFiles> {
    let progress: string | undefined = 'Searching...';
    const show = throttled(
      PROGRESS_INTERVAL_MS,
      () => progress && !abort.aborted && this.frames.showProgress(progress, true),
    );
    show();
    return findFiles(criteria, abort, ({ paths, folders }: FoundFiles) => {
      progress = `Searching... ${paths.length} found in ${folders} folders`;
      show();
    }).finally(() => (progress = undefined));
  }

  private async count(abort: AbortSignal): Promise<string> {
    const { criteria } = this;
    const found = await this.find(criteria, abort);
    showNote(this.window, summary(`${found.paths.length} files`, criteria, found), 'topCount');
    return '';
  }

  private async findSome(criteria: Criteria, abort: AbortSignal): Promise<FoundFiles> {
    const found = await this.find(criteria, abort);
    if (found.paths.length === 0)
      showNote(this.window, summary('No files were', criteria, found), 'topList');
    return found;
  }

  private async list(abort: AbortSignal): Promise<string> {
    const found = await this.findSome(this.criteria, abort);
    const { paths } = found;
    if (paths.length > 0)
      viewText('files found', Buffer.concat(paths.map(listed)), this.window.inheritedWish);
    return tally(found, 'found');
  }

  /** Shows the images one at a time, starting the viewer program again when the user closes it. */
  private async launch(abort: AbortSignal): Promise<string> {
    const command = VIEWERS[this.frames.fields.viewer.get()];
    const { criteria } = this;
    if (!findProgram(command[0]))
      throw new UserError(`The viewer program "${command[0]}" is not installed.`);
    const found = await this.findSome(criteria, abort);
    const { paths } = found;
    const failures: string[] = [];
    for (const [index, path] of paths.entries()) {
      this.frames.showProgress(`Showing ${index + 1} of ${paths.length}`, true);
      const { status, message } = await withArguments(
        [path],
        (names: string[]) => startProgram([...command, ...names], undefined, abort).outcome,
      );
      abort.throwIfAborted();
      if (status !== 0 && message !== '')
        failures.push(`${path.toString()}\n${message.split('\n')[0]}`);
    }
    if (failures.length > 0)
      throw new UserError(
        `"${command[0]}" failed on ${failures.length} of ${paths.length} files. The first:\n${failures[0]}`,
      );
    return tally(found, 'shown');
  }

  private async browse(): Promise<void> {
    const { mask } = this.frames.fields;
    const options = {
      title: 'Choose a file, then turn its name into a mask',
      initialdir: dirname(expandedPath(mask.get())),
    };
    const [path] = await chooseFilesToOpen(this.window, options);
    if (path === undefined) return;
    // Wildcards in the name are escaped, or photo[1].jpg would not match itself.
    mask.set(path.replace(/[*?[\\](?=[^/]*$)/g, '\\$&'));
    this.frames.maskEntry.showEnd();
  }
}

export function openImageFinder(wish: WishOptions, state?: string): void {
  const saved = state === undefined ? {} : readCriteria(state);
  const window = openToolWindow({
    script: 'find_and_imageViewer_FrontEnd.tk',
    title: "'find'-and-imageViewer FrontEnd, to batch-select & show imgs",
    iconname: 'BatchImgView',
    wish,
    place: '-10-10',
    smallSize: 12,
  });
  const { fonts, root } = window.app;
  const { exit, help, launch, count, show } = labels;
  const font = window.style.fonts.label;
  const minsize = [
    28 + fonts.measure(font, ` ${exit} ${help} ${launch}  ${count} ${show} `),
    52 + 8 * fonts.lineHeight(font),
  ] as const;
  root.wm({ minsize, resizable: [true, false] });
  new ImageFinder(window, saved);
}
