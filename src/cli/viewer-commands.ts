// xpg, shofil.tk and the two findANDshow commands.
import { UserError, reasonOf } from '../system/errors';
import { exactVariable, printable, readableName } from '../system/file-names';
import { leaveTerminal } from '../system/libc';
import { type TextFilterOptions, checkFilter, saveView, textFilter } from '../query';
import { STANDARD_INPUT } from '../text';
import type { StreamSetup } from './background';
import { mentionGuess } from './guesses';
import { printMatches } from './headless';
import { addImpliedByHosts } from './implied';
import { logsNamedIn } from './option-table';
import { oneOf, parseCommandLine, wholeNumber } from './options';
import { withSince } from './since';
import { complain, hasInput, hasTerminal, print } from './terminal';
import { informationHandlers, usageOf } from './usage';
import { type ViewerRequest, parseViewerOptions } from './viewer-options';
import { exitWithLastWindow, fail, showWithoutTerminal, takeVariable } from './windows';

const MOST_FILES = 8;

/** Returns a message for each window that could not be opened. */
async function openWindows(
  request: ViewerRequest,
  areErrorsRead?: () => boolean,
): Promise<string[]> {
  const { wish, view } = request;
  const problems = new Set<string>();
  await saveNamedView(request).catch((error: unknown) => problems.add(reasonOf(error)));
  for (const log of logsNamedIn(request)) {
    try {
      const source = (await import('../gui/viewer')).viewLog(withSince(log, request), wish, view);
      mentionGuess(source, areErrorsRead);
    } catch (error) {
      problems.add(reasonOf(error));
    }
  }
  return [...problems];
}

/** Only the process that opens the log saves the view. Otherwise the background one would read it changed. */
async function saveNamedView({ savedView, view, templates = [] }: ViewerRequest): Promise<void> {
  if (savedView !== undefined)
    await saveView(savedView, { filters: view.filters, templates, columns: view.columns });
}

function onlySavesView({ savedView, operands, output }: ViewerRequest): boolean {
  return savedView !== undefined && operands.length === 0 && !output;
}

async function showInForeground(request: ViewerRequest): Promise<number> {
  const problems = await openWindows(request);
  return exitWithLastWindow(
    problems.length > 0 ? await fail(problems.join('\n'), request.wish.display) : 0,
  );
}

async function showInBackground(
  script: string,
  args: readonly string[],
  request: ViewerRequest,
): Promise<number> {
  const { closeInheritedDescriptors, runInBackground, reportToForeground } =
    await import('./background');
  const streams = takeVariable('XPG_DETACHED') as StreamSetup | undefined;
  const files = [...request.operands, ...(request.view.baselines ?? [])];
  if (streams === undefined) return runInBackground(script, args, files);
  leaveTerminal();
  closeInheritedDescriptors(files);
  const problems = await openWindows(request, () => streams === 'errors-on-terminal');
  if (problems.length > 0) complain(problems.join('\n'));
  if (problems.length > 0 && streams === 'without-terminal')
    await showWithoutTerminal(problems.join('\n'), request.wish.display);
  reportToForeground(problems.length > 0 ? 2 : 0);
  return exitWithLastWindow(0);
}

/** Started from a menu, a command has no terminal to show its usage on, so it asks for a file. */
function shouldAskForFiles({ operands, output, wish }: ViewerRequest): boolean {
  return (
    operands.length === 0 && !output && !!(wish.display ?? process.env.DISPLAY) && !hasTerminal()
  );
}

async function askForFiles({ wish }: ViewerRequest, multiple: boolean): Promise<string[]> {
  return (await import('../gui/open-dialog')).askForFiles(wish, multiple);
}

async function runHeadless(request: ViewerRequest): Promise<number> {
  await saveNamedView(request);
  if (request.explain) return (await import('./explain')).printExplanations(request);
  if (!request.view.changes) return printMatches(request);
  return (await import('./changes')).printChanges(request);
}

export async function xpg(script: string, args: readonly string[]): Promise<number> {
  const request = parseViewerOptions(script, args);
  const { operands, output, wish } = request;
  if (request.completion) {
    print((await import('./completion')).completionScript(request.completion));
    return 0;
  }
  if (request.desktop) return (await import('./desktop'))[request.desktop]();
  if (onlySavesView(request)) return saveNamedView(request).then(() => 0);
  if (operands.length === 0 && hasInput()) operands.push(STANDARD_INPUT);
  if (shouldAskForFiles(request)) {
    const paths = await askForFiles(request, true);
    if (paths.length === 0) return exitWithLastWindow(0);
    // The paths are full ones, so none can be taken for an option. Several are one log, as in Ctrl+O.
    return xpg(script, [...(paths.length > 1 ? ['--merge'] : []), ...args, ...paths]);
  }
  if (operands.length === 0 && output)
    throw new UserError('No file was named, and nothing is piped in.');
  if (operands.length === 0) {
    print(usageOf(script));
    return 0;
  }
  // A process that only starts the one in the background connects to no host.
  await addImpliedByHosts(request, !!(output ?? request.foreground ?? process.env.XPG_DETACHED));
  if (output) return runHeadless(request);
  const leftOut = request.merge || request.view.changes ? [] : operands.splice(MOST_FILES);
  if (leftOut.length > 0 && !request.quiet && !process.env.XPG_DETACHED) {
    const message = `At most ${MOST_FILES} files are opened at a time. Left out:\n${leftOut.map(printable).join('\n')}`;
    complain(message);
    await showWithoutTerminal(message, wish.display);
  }
  return request.foreground ? showInForeground(request) : showInBackground(script, args, request);
}

export async function shofil(script: string, args: readonly string[]): Promise<number> {
  const request = parseViewerOptions(script, args);
  const { operands, output } = request;
  const named = exactVariable('SHOFILENAME');
  if (operands.length === 0 && named) operands.push(named);
  if (onlySavesView(request)) return saveNamedView(request).then(() => 0);
  if (operands.length === 0 && hasInput()) operands.push(STANDARD_INPUT);
  if (shouldAskForFiles(request)) {
    operands.push(...(await askForFiles(request, false)));
    if (operands.length === 0) return exitWithLastWindow(0);
  }
  if (operands.length === 0)
    throw new UserError('No file was named, on the command line or in SHOFILENAME.');
  await addImpliedByHosts(request, true);
  const leftOut = request.merge || request.view.changes ? [] : operands.splice(1);
  if (leftOut.length > 0)
    complain(
      `This command shows one file; xpg shows several. Left out: ${leftOut.map(printable).join(' ')}`,
    );
  return output ? runHeadless(request) : showInForeground(request);
}

/** STRING may start with a dash, so options are only those words that come before the operands. */
function findAndShow(
  script: string,
  args: readonly string[],
  count: number,
  read: (operands: string[]) => TextFilterOptions,
): Promise<number> {
  const operands = args.length >= count ? args.slice(-count) : [];
  const options = args.slice(0, args.length - operands.length);
  const { wish, operands: extra } = parseCommandLine(options, {
    handlers: informationHandlers(script),
  });
  if (operands.length === 0 || extra.length > 0)
    throw new UserError(`This command takes ${count} arguments.\n${usageOf(script)}`);
  const text = readableName(operands[0]).replace(/^'(.*)'$/s, '$1');
  const caseSensitive = oneOf('The case switch', operands[count - 2], ['yes', 'no']) === 'yes';
  const filter = textFilter(text, { caseSensitive, ...read(operands) });
  checkFilter(filter);
  return showInBackground(script, args, {
    wish,
    operands: operands.slice(-1),
    view: { filters: [filter] },
  });
}

export function showMatches(script: string, args: readonly string[]): Promise<number> {
  return findAndShow(script, args, 4, (operands: string[]) => ({
    context: wholeNumber('N', operands[1], 0),
  }));
}

export function showNonMatches(script: string, args: readonly string[]): Promise<number> {
  return findAndShow(script, args, 3, () => ({ not: true }));
}
