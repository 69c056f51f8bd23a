// The ways to open a viewer window.
import { closeSync, writeSync } from 'node:fs';
import type { AppWindow } from '../../kit';
import { UserError } from '../../system/errors';
import { openUnnamedFile } from '../../system/files';
import { packageFile } from '../../system/package';
import type { LogFile, MergeRequest } from '../../query';
import type { OriginFile, Source } from '../../text';
import { isPipe, openSource, pathNow } from '../../query';
import { FileSource, nameOf, pool } from '../../text';
import type { WishOptions } from '../../tk';
import type { Opener } from './host';
import { titleOf } from './model/heading';
import type { Theme, ViewState } from './view-state';
import { ViewedFile } from './viewed-file';
import { buildViewer } from './viewer';
import { openViewerWindow } from './window';

const USUAL_COPY_LIMIT = 1_000_000_000;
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

function openerFor(window: AppWindow, file: ViewedFile, inherited: () => ViewState): Opener {
  const wish = window.inheritedWish;
  return {
    openFiltered: (filters) => openViewerOn(file, wish, { ...inherited(), filters }, window),
    openFile: (path) => void viewFile(path, wish, inherited()),
    openLog: (log, filters = [], geometry = wish.geometry) =>
      void viewLog(log, { ...wish, geometry }, { ...inherited(), filters }),
    openOrigin: (origin) =>
      viewOrigin(origin, file.source.chosenEncoding, wish, inherited(), window),
    openHelp: (name, ownWish = wish) => showHelp(name, ownWish, inherited().theme, window),
  };
}

function openViewerOn(
  file: ViewedFile,
  wish: WishOptions,
  view: ViewState,
  parent?: AppWindow,
): void {
  const window = openViewerWindow(titleOf(file.names.short, view.filters), wish, view, parent?.app);
  pool.clearance ??= firstPageOf(window);
  try {
    buildViewer(window, file, view, (inherited) => openerFor(window, file, inherited));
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
  parent?: AppWindow,
): void {
  try {
    openViewerOn(new ViewedFile(source, description), wish, view, parent);
  } catch (error) {
    source.close();
    throw error;
  }
}

function viewOrigin(
  origin: OriginFile & Partial<LogFile>,
  encoding: string | undefined,
  wish: WishOptions,
  view: ViewState,
  parent: AppWindow,
): Source {
  const { read, modifiedAt, zone } = origin;
  const name = nameOf(origin);
  if (isPipe(origin.path))
    throw new UserError(`${name} came through a pipe, so it cannot be opened by itself.`);
  let path: string;
  try {
    path = pathNow({ ...origin, name, size: 0 });
  } catch {
    throw new UserError(`${name} has been removed or replaced since it was read.`);
  }
  const member = read && { read, modifiedAt };
  const options = { encoding, zone, member, copyLimit: copyLimit(), watch: !member };
  const source = new FileSource(path, options);
  viewSource(source, wish, view, undefined, parent);
  return source;
}

/** It throws a UserError if the file cannot be opened. */
export function viewLog(
  log: MergeRequest,
  wish: WishOptions,
  view: ViewState,
  parent?: AppWindow,
): Source {
  const source = openSource(log, { copyLimit: copyLimit(), watch: true });
  viewSource(source, wish, view, undefined, parent);
  return source;
}

export function viewFile(
  path: string,
  wish: WishOptions,
  view: ViewState,
  parent?: AppWindow,
): Source {
  return viewLog({ operands: [{ path }], merge: false, rotated: false }, wish, view, parent);
}

/** `name` is a file of helps/. The help opens where `parent` can still be seen. */
export function showHelp(name: string, wish: WishOptions, theme?: Theme, parent?: AppWindow): void {
  viewFile(packageFile(`helps/${name}`), wish, { filters: [], theme }, parent);
}

/** Shows text that is in no file. */
export function viewText(description: string, text: Uint8Array, wish: WishOptions): void {
  const fd = openUnnamedFile();
  try {
    // The descriptor is read from its position, which this leaves at the start.
    if (writeSync(fd, text, 0, text.length, 0) < text.length)
      throw new UserError('There is no room for a temporary file.');
    viewSource(
      new FileSource(`/dev/fd/${fd}`, { encoding: 'utf-8' }),
      wish,
      { filters: [] },
      description,
    );
  } finally {
    closeSync(fd);
  }
}
