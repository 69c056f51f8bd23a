// What a user waits for in a window, on a private X server.
import { packageFile } from '../src/system/package';
import type { Interp } from '../src/tk/interp';
import { startXServer } from '../test/support/x-server';
import { DrivenWindow, Hands, pause, waitFor, withWindow } from './driven-window';
import { seededLog } from './logs';
import type { Command } from './measure';
import { agree, alternate, milliseconds, outputOf, percentile, ratio } from './measure';
import { printHeading, printRow } from './measure';
import { vocabularyOf } from './vocabulary';

const SMALL_LOG_BYTES = 45_000;
const KEY_PRESSES = 300;
/** A held key repeats at about this interval. */
const KEY_INTERVAL_MS = 25;
const ROW = /^\*\d+ : /m;

interface Bench {
  readonly driver: Interp;
  readonly hands: Hands;
  readonly log: string;
  readonly runs: number;
}

function viewer(log: string): Command {
  return [packageFile('scripts/shofil.tk'), '--', log];
}

function since(start: number): number {
  return performance.now() - start;
}

async function launch({ driver, log, runs }: Bench): Promise<void> {
  const toFirstPage = (command: Command) => (): Promise<number> =>
    withWindow(driver, command, (_window: DrivenWindow, start: number) => since(start));
  const small = seededLog('service', SMALL_LOG_BYTES);
  const bare = ['wish8.6', packageFile('bench/bare-viewer.tcl'), small];
  const [own, peer] = await alternate(3 * runs, [viewer(log), bare].map(toFirstPage));
  const beside = `${ratio(own, peer)} of a bare wish with 45 KB in a text widget`;
  printRow('Launch to first page', milliseconds(own), beside);
}

async function openAtEnd({ driver, hands, log, runs }: Bench): Promise<void> {
  const lastLine = outputOf(['tail', '-n', '1', '--', log]).trimEnd();
  const lines = outputOf(['grep', '-ac', '', '--', log]).trim();
  const own = (): Promise<number> =>
    withWindow(driver, viewer(log), (window: DrivenWindow, start: number) => {
      window.takeKeyboard();
      hands.press('End');
      waitFor('the count', () => window.lineCount !== undefined);
      const lastShown = (): string => window.page.split('\n').at(-1) ?? '';
      waitFor('the last line', () => lastShown() !== '' && lastLine.startsWith(lastShown()));
      agree('the line count', [window.lineCount ?? '', lines]);
      return since(start);
    });
  const less = (): number => {
    const start = performance.now();
    const inTerminal = ['script', '-qec', 'less -NS +Gq -- "$LOG"', '/dev/null'];
    const screen = outputOf(['env', 'TERM=xterm', `LOG=${log}`, ...inTerminal]);
    if (!screen.includes(lines)) throw new Error(`less did not show line ${lines}.`);
    return since(start);
  };
  const [time, peer] = await alternate(Math.min(3, runs), [own, less]);
  printRow('Launch, End and the line count', milliseconds(time), `${ratio(time, peer)} of less`);
}

function extract(
  { driver, hands }: Bench,
  from: DrivenWindow,
  text: string,
): [DrivenWindow, number] {
  from.ask('set', 'SEARCHstring', text);
  from.takeKeyboard();
  from.holdDown(hands, '.fRsearch.buttGETmatches');
  const start = performance.now();
  return [DrivenWindow.opened(driver, () => hands.setButton(false), ROW), since(start)];
}

async function firstRows(bench: Bench): Promise<void> {
  const [word] = vocabularyOf(bench.log).near(0.001, 1);
  const click = (): Promise<number> =>
    withWindow(bench.driver, viewer(bench.log), (window: DrivenWindow) => {
      waitFor('the count', () => window.lineCount !== undefined);
      return extract(bench, window, word)[1];
    });
  const [time] = await alternate(bench.runs, [click]);
  printRow("Click to an extract's first rows", milliseconds(time), '');
}

function pageDown(hands: Hands, window: DrivenWindow): number {
  pause(KEY_INTERVAL_MS);
  const before = window.page;
  const isAtEnd = window.ask('.fRmain.scrolly', 'get').endsWith(' 1.0');
  const start = performance.now();
  hands.press(isAtEnd ? 'Home' : 'Next');
  waitFor('the next page', () => window.page !== before);
  return since(start);
}

function printKeyTimes(name: string, times: readonly number[]): void {
  const median = `the median is ${milliseconds(percentile(times, 0.5))}`;
  printRow(`${name}, 99th percentile`, milliseconds(percentile(times, 0.99)), median);
}

async function keys(bench: Bench): Promise<void> {
  const { driver, hands, log } = bench;
  await withWindow(driver, viewer(log), (window: DrivenWindow) => {
    waitFor('the count', () => window.lineCount !== undefined);
    window.takeKeyboard();
    const times = Array.from({ length: KEY_PRESSES }, () => pageDown(hands, window));
    printKeyTimes('Key to redrawn page', times);
  });
  const words = vocabularyOf(log).near(0.001, 50).join('|');
  const times: number[] = [];
  for (let scan = 0; scan < KEY_PRESSES && times.length < KEY_PRESSES; scan++) {
    await withWindow(driver, viewer(log), (window: DrivenWindow) => {
      const [scanning] = extract(bench, window, words);
      window.takeKeyboard();
      do times.push(pageDown(hands, window));
      while (scanning.lineCount === undefined && times.length < KEY_PRESSES);
    });
  }
  printKeyTimes('The same during a scan', times);
}

async function memory(bench: Bench): Promise<void> {
  await withWindow(bench.driver, viewer(bench.log), (window: DrivenWindow) => {
    const [dense] = extract(bench, window, '0|1|2|e| ');
    waitFor('the extract', () => dense.lineCount !== undefined);
    dense.takeKeyboard();
    for (let page = 0; page < 50; page++) pageDown(bench.hands, dense);
    const rows = `${dense.lineCount} rows of ${window.lineCount} lines`;
    printRow('Peak memory with a dense extract', `${window.peakMegabytes.toFixed(0)} MB`, rows);
  });
}

const MEASUREMENTS = { launch, end: openAtEnd, extract: firstRows, keys, memory };

export async function measureWindows(log: string, runs: number, only: RegExp): Promise<void> {
  const chosen = Object.entries(MEASUREMENTS).filter(([name]: [string, unknown]) =>
    only.test(name),
  );
  if (chosen.length === 0) return;
  const server = await startXServer(3600);
  try {
    printHeading('In a window', 'xpg', 'Beside');
    const bench = { driver: server.driver, hands: new Hands(), log, runs };
    for (const [, measure] of chosen) await measure(bench);
  } finally {
    server.stop();
  }
}
