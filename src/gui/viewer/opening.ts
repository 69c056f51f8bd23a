// The ways to open a viewer window.
import { closeSync, writeSync } from 'node:fs';
import type { AppWindow } from '../../kit';
import { UserError } from '../../system/errors';
import { openUnnamedFile } from '../../system/files';
import { packageFile } from '../../system/package';
import type { Filter, SourceOptions } from '../../text';
import { Source, pool } from '../../text';
import type { WishOptions } from '../../tk';
import { OpenFile } from './open-file';
import type { Theme, ViewState } from './view-state';
import { Viewer } from './viewer';
import { openViewerWindow } from './window';

const USUAL_COPY_LIMIT = 1_000_000_000;
const LONGEST_TITLE = 200;
const DRAWING_MS = 25;
const LONGEST_MAPPING_MS = 500;

function copyLimit(): number {
  const text = process.env.TOTBYTES2CHECK || String(USUAL_COPY_LIMIT);
  if (/^0*[1-9]\d*$/.test(text)) return Number(text);
  throw new UserError(`TOTBYTES2CHECK must be a number of bytes, not "${text}".`);
}

function firstPageOf({ app }: AppWindow): Promise<void> {
  return new Promise((resolve: () => void) => {
    app.root.onceMapped(() => setTimeout(resolve, DRAWING_MS));
    // It may start as an icon, or on another desktop.
    setTimeout(resolve, LONGEST_MAPPING_MS);
  });
}

export function openViewerOn(file: OpenFile, wish: WishOptions, view: ViewState): Viewer {
  const chain = view.filters
    .map(({ text, not }: Filter) => ` > ${not ? 'NOT ' : ''}${text}`)
    .join('');
  const window = openViewerWindow(`${file.shortName}${chain.slice(0, LONGEST_TITLE)}`, wish, view);
  pool.clearance ??= firstPageOf(window);
  try {
    return new Viewer(window, file, view);
  } catch (error) {
    window.close();
    throw error;
  }
}

function viewSource(
  source: Source,
  wish: WishOptions,
  view: ViewState,
  description?: string,
): void {
  try {
    openViewerOn(new OpenFile(source, description), wish, view);
  } catch (error) {
    source.close();
    throw error;
  }
}

/** Throws a UserError if the file cannot be opened. */
export function viewFile(
  path: string,
  wish: WishOptions,
  view: ViewState,
  options: SourceOptions = {},
): Source {
  const source = new Source(path, { ...options, copyLimit: copyLimit(), watch: true });
  viewSource(source, wish, view);
  return source;
}

/** `name` is a file of helps/. */
export function showHelp(name: string, wish: WishOptions, theme?: Theme): void {
  viewFile(packageFile(`helps/${name}`), wish, { filters: [], theme });
}

/** Shows text that is in no file. */
export function viewText(description: string, text: Uint8Array, wish: WishOptions): void {
  const fd = openUnnamedFile();
  try {
    // The descriptor is read from its position, which this leaves at the start.
    if (writeSync(fd, text, 0, text.length, 0) < text.length)
      throw new UserError('There is no room for a temporary file.');
    viewSource(
      new Source(`/dev/fd/${fd}`, { encoding: 'utf-8' }),
      wish,
      { filters: [] },
      description,
    );
  } finally {
    closeSync(fd);
  }
}
