// The ways to open a viewer window.
import { closeSync, writeSync } from 'node:fs';
import type { AppWindow } from '../../kit';
import { UserError } from '../../system/errors';
import { openUnnamedFile } from '../../system/files';
import { packageFile } from '../../system/package';
import {
  type LogFile,
  type MergeRequest,
  isPipe,
  openSource,
  currentPath,
  requestOf,
  setTemplates,
} from '../../query';
import { type OriginFile, type Source, FileSource, nameOf, pool } from '../../text';
import type { WishOptions } from '../../tk';
import { classicLayout } from './classic-layout';
import type { FeatureHost } from './host';
import { Chain, stepsOf } from './model/chain';
import type { Theme, ViewState } from './view-state';
import { ViewedFile } from './viewed-file';
import { buildViewer } from './viewer';
import { openViewerWindow } from './window';
import { CLASSIC_WORDING } from './wording';
import {
  WORKBENCH_FEATURES,
  WORKBENCH_WORDING,
  desktopTheme,
  withDefaults,
  workbenchLayout,
} from './workbench';

const DEFAULT_COPY_LIMIT = 1_000_000_000;
const DRAWING_MS = 60;
const LONGEST_MAPPING_MS = 500;

/** The workbench's help opens in a bare workbench, so that its controls can be tried on it. */
const HELP_STATES: Readonly<Record<string, Partial<ViewState>>> = {
  'workbench.hlp': { workbench: true, panel: 'off', line: 1 },
};

function copyLimit(): number {
  const text = process.env.TOTBYTES2CHECK || String(DEFAULT_COPY_LIMIT);
  if (/^0*[1-9]\d*$/.test(text)) return Number(text);
  throw new UserError(`TOTBYTES2CHECK must be a number of bytes, not "${text}".`);
}

function firstPageOf({ app }: AppWindow): Promise<void> {
  return new Promise((resolve: () => void) => {
    app.root.onceMapped(() => setTimeout(resolve, DRAWING_MS));
    // A window that starts as an icon, or on another desktop, may never be mapped.
    setTimeout(resolve, LONGEST_MAPPING_MS);
  });
}

function openViewerOn(
  file: ViewedFile,
  wish: WishOptions,
  asked: ViewState,
  parent?: AppWindow,
  chain: Chain = new Chain(stepsOf(asked.markedFilters ?? asked.filters)),
): FeatureHost {
  const view = asked.workbench ? withDefaults(asked, file.source) : asked;
  const kind = asked.workbench
    ? { layout: workbenchLayout, features: WORKBENCH_FEATURES, preferredTheme: desktopTheme }
    : { layout: classicLayout, features: [] };
  const title = (asked.workbench ? WORKBENCH_WORDING : CLASSIC_WORDING).title(
    file.names.short,
    view.filters,
  );
  const window = openViewerWindow(title, wish, view, parent?.app, kind.preferredTheme);
  pool.firstPageDrawn ??= firstPageOf(window);
  const next = window.inheritedWish;
  try {
    return buildViewer(window, file, view, chain, kind, (inherited, saved) => ({
      openWindow: (newChain) =>
        openViewerOn(file, next, { ...inherited(), filters: newChain.filters }, window, newChain),
      openLog: (log, filters = [], geometry = next.geometry) =>
        void viewLog(
          log,
          { ...next, geometry },
          { ...inherited(), filters, workbench: view.workbench },
        ),
      openLikeThis(log, changes): FeatureHost {
        const { geometry } = window.app.root;
        // The report of changes uses the filters that a window starts with, so the new window keeps those.
        const { filters, judgesFilters } = view;
        const state = { ...saved(), filters, judgesFilters, line: undefined, ...changes };
        const source = openWatched(log);
        try {
          return openViewerOn(
            new ViewedFile(source),
            { ...next, geometry },
            state,
            undefined,
            chain.copy(),
          );
        } catch (error) {
          source.close();
          throw error;
        }
      },
      openOrigin: (origin) => viewSource(sourceOf(origin, file.source), next, inherited(), window),
      openWorkbench(log): void {
        const { theme, columns } = inherited();
        const start = { workbench: true, theme: theme === 'classic' ? undefined : theme };
        if (log) return void viewLog(log, next, { ...start, filters: [] });
        const { filters, steps } = chain;
        openViewerOn(
          file,
          next,
          { ...start, columns, filters, line: saved().line, showsUnstamped: true },
          window,
          new Chain(steps),
        );
      },
      openHelp: (name, ownWish = next) => showHelp(name, ownWish, inherited().theme, window),
    }));
  } catch (error) {
    window.close();
    throw error;
  }
}

function viewSource(
  source: Source,
  wish: WishOptions,
  view: ViewState,
  parent?: AppWindow,
  description?: string,
): Source {
  try {
    openViewerOn(new ViewedFile(source, description), wish, view, parent);
    return source;
  } catch (error) {
    source.close();
    throw error;
  }
}

/** Opens one file of `merged` alone, with the encoding, zone, syntax and templates that it had there. */
function sourceOf(origin: OriginFile & Partial<LogFile>, merged: Source): Source {
  const { encoding, templates = [] } = requestOf(merged);
  const { read, modifiedAt, zone, syntax } = origin;
  const name = nameOf(origin);
  if (isPipe(origin.path))
    throw new UserError(`${name} came through a pipe, so it cannot be opened by itself.`);
  let path: string;
  try {
    path = currentPath({ ...origin, name, size: 0 });
  } catch {
    throw new UserError(`${name} has been removed or replaced since it was read.`);
  }
  const member = read && { read, modifiedAt };
  const splitsEntries = !!origin.sharedLines;
  const source = new FileSource(path, {
    encoding,
    zone,
    syntax,
    member,
    splitsEntries,
    copyLimit: copyLimit(),
    watch: !member,
  });
  setTemplates(source, templates);
  return source;
}

function openWatched(log: MergeRequest): Source {
  return openSource(log, { copyLimit: copyLimit(), watch: true });
}

/** Throws a UserError if the log cannot be opened. */
export function viewLog(log: MergeRequest, wish: WishOptions, view: ViewState): Source {
  if (!view.asksToRun || !log.operands.some(({ isCommand }) => isCommand))
    return viewSource(openWatched(log), wish, view);
  const operands = log.operands.filter(({ isCommand }) => !isCommand);
  const waiting = { ...view, awaitedLog: log };
  if (operands.length > 0) return viewSource(openWatched({ ...log, operands }), wish, waiting);
  return viewSource(new FileSource('/dev/null', {}), wish, waiting, undefined, 'not run yet');
}

/** `name` is a file of helps/. The help window is placed so that it covers little of `parent`. */
export function showHelp(name: string, wish: WishOptions, theme?: Theme, parent?: AppWindow): void {
  const source = new FileSource(packageFile(`helps/${name}`), { watch: true });
  viewSource(source, wish, { filters: [], theme, ...HELP_STATES[name] }, parent);
}

/** Opens a viewer on text that is held in memory. */
export function viewText(description: string, text: Uint8Array, wish: WishOptions): void {
  const fd = openUnnamedFile();
  try {
    // Writing at an explicit offset leaves the descriptor's position at 0, where reading starts.
    if (writeSync(fd, text, 0, text.length, 0) < text.length)
      throw new UserError('There is no room for a temporary file.');
    const source = new FileSource(`/dev/fd/${fd}`, { encoding: 'utf-8' });
    viewSource(source, wish, { filters: [] }, undefined, description);
  } finally {
    closeSync(fd);
  }
}
