// What a user waits for in a window, on a private X server.
import { dirname, resolve } from 'node:path';
import { packageFile } from '../src/system/package';
import type { Interp } from '../src/tk/interp';
import { startXServer } from '../test/support/x-server';
import { DrivenWindow, XTestInput, pause, waitFor, withWindow } from './driven-window';
import { xpg } from './comparison';
import { splitLogs, seededLog } from './logs';
import {
  type Command,
  agree,
  alternate,
  outputOf,
  percentile,
  piped,
  printMemory,
  printResult,
  printRow,
  timeOf,
} from './measure';
import { vocabularyOf } from './vocabulary';

const SMALL_LOG_BYTES = 45_000;
const MERGED_BYTES = 500e6;
const STATUS = '.fRmain.labSTATUS';
const SUMMARY_STATUS = '.topsummary.fRmain.labSTATUS';
const CHIPS = '.fRabove.chips.row';
const PATTERNS = '.fRside.body.fields.summary.fRtable.canvas';
const REST_MS = 200;
const LOOK_INTERVAL_MS = 100;
const FILLING = /Counting|Reading the log|Looking for/;
/** A script that gives the words of the labels and the canvases that are in view. */
const SHOWN_WORDS = `apply {{} {
  set words {}
  for {set todo .} {[llength $todo]} {} {
    set todo [lassign $todo widget]
    if {![winfo ismapped $widget]} continue
    lappend todo {*}[winfo children $widget]
    if {[winfo class $widget] eq "Label"} {lappend words [$widget cget -text]}
    if {[winfo class $widget] ne "Canvas"} continue
    foreach item [$widget find withtag note] {catch {lappend words [$widget itemcget $item -text]}}
  }
  return $words
}}`;
const KEY_PRESSES = 300;
/** A held key repeats at about this interval. */
const KEY_INTERVAL_MS = 25;
const ROW = /^\*\d+ : /m;
/** What a chip shows once its count is final. */
const CHIP_COUNT = /^[1-9][\d,]* (lines?|entr(y|ies))$/;

interface Settings {
  readonly log: string;
  readonly runs: number;
  /** The path of a copy of the original `shofil.tk`, for those who have one. */
  readonly original?: string;
}

interface Bench extends Settings {
  readonly driver: Interp;
  readonly input: XTestInput;
}

function viewer(log: string): Command {
  return [packageFile('scripts/shofil.tk'), '--', log];
}

function since(start: number): number {
  return performance.now() - start;
}

/** The original loads the whole file, so it gets a small one. It works only from its own folder. */
function launchPeer(original: string | undefined): { name: string; command: Command } {
  const small = seededLog('service', SMALL_LOG_BYTES);
  if (original === undefined)
    return {
      name: '`wish` with 45 KB',
      command: ['wish8.6', packageFile('bench/bare-viewer.tcl'), small],
    };
  const inItsFolder = ['env', '-C', dirname(original), `SHOFILENAME=${small}`];
  return {
    name: 'the original with 45 KB',
    command: [...inItsFolder, 'wish8.6', resolve(original)],
  };
}

async function launch({ driver, log, runs, original }: Bench): Promise<void> {
  const toFirstPage = (command: Command) => (): Promise<number> =>
    withWindow(driver, command, (_window: DrivenWindow, start: number) => since(start));
  const { name, command } = launchPeer(original);
  const [time, ...own] = await alternate(
    3 * runs,
    [command, viewer(log), xpg(log)].map(toFirstPage),
  );
  ['shofil.tk', 'xpg'].forEach((script, index) =>
    printResult(`Launch of \`${script}\` to its first page`, own[index], { name, time }),
  );
}

async function openAtEnd({ driver, input, log, runs }: Bench): Promise<void> {
  const lastLine = outputOf(['tail', '-n', '1', '--', log]).trimEnd();
  const lines = outputOf(['grep', '-ac', '', '--', log]).trim();
  const own = (): Promise<number> =>
    withWindow(driver, viewer(log), (window: DrivenWindow, start: number) => {
      window.takeKeyboard();
      input.press('End');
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
  printResult('Launch, End and the line count', time, { name: '`less -N +G`', time: peer });
}

function extract(
  { driver, input }: Bench,
  from: DrivenWindow,
  text: string,
): [DrivenWindow, number] {
  from.ask('set', 'SEARCHstring', text);
  from.takeKeyboard();
  from.holdDown(input, '.fRsearch.buttGETmatches');
  const start = performance.now();
  return [DrivenWindow.opened(driver, () => input.setButton(false), ROW), since(start)];
}

async function firstRows(bench: Bench): Promise<void> {
  const [word] = vocabularyOf(bench.log).near(0.001, 1);
  const click = (): Promise<number> =>
    withWindow(bench.driver, viewer(bench.log), (window: DrivenWindow) => {
      waitFor('the count', () => window.lineCount !== undefined);
      return extract(bench, window, word)[1];
    });
  const [time] = await alternate(bench.runs, [click]);
  printResult("Click to an extract's first rows", time);
}

function pageDown(input: XTestInput, window: DrivenWindow): number {
  pause(KEY_INTERVAL_MS);
  const before = window.page;
  const isAtEnd = window.ask('.fRmain.scrolly', 'get').endsWith(' 1.0');
  const start = performance.now();
  input.press(isAtEnd ? 'Home' : 'Next');
  waitFor('the next page', () => window.page !== before);
  return since(start);
}

function printKeyTimes(when: string, times: readonly number[]): void {
  printResult(`Key to page${when}, 99th percentile`, percentile(times, 0.99));
}

/**
 * Times page keys during some work. `begin` starts it in a new window, and returns a test of whether it
 * goes on.
 */
async function keysDuring(
  bench: Bench,
  when: string,
  command: Command,
  begin: (window: DrivenWindow) => () => boolean,
): Promise<void> {
  const times: number[] = [];
  for (let run = 0; run < KEY_PRESSES && times.length < KEY_PRESSES; run++) {
    await withWindow(bench.driver, command, (window: DrivenWindow) => {
      const goesOn = begin(window);
      window.takeKeyboard();
      do times.push(pageDown(bench.input, window));
      while (goesOn() && times.length < KEY_PRESSES);
    });
  }
  printKeyTimes(when, times);
}

/** Presses a key that starts a count, which then shows its progress in a label. */
function countingIn(
  { input }: Bench,
  key: string,
  label: string,
): (window: DrivenWindow) => () => boolean {
  return (window) => {
    const isCounting = (): boolean => window.textOf(label).includes('Counting');
    window.takeKeyboard();
    input.press(key);
    waitFor('the count to start', isCounting);
    return isCounting;
  };
}

async function keys(bench: Bench): Promise<void> {
  const { log } = bench;
  await keysDuring(bench, '', viewer(log), (window) => {
    waitFor('the count', () => window.lineCount !== undefined);
    return () => true;
  });
  const words = vocabularyOf(log).near(0.001, 50).join('|');
  await keysDuring(bench, ' during a search', viewer(log), (window) => {
    const [scanning] = extract(bench, window, words);
    return () => scanning.lineCount === undefined;
  });
  await keysDuring(bench, ' as the timeline fills', viewer(log), countingIn(bench, 't', STATUS));
  await keysDuring(
    bench,
    ' as the summary fills',
    viewer(log),
    countingIn(bench, 's', SUMMARY_STATUS),
  );
  const merge = [packageFile('scripts/shofil.tk'), '--merge', ...splitLogs(MERGED_BYTES, 4)];
  await keysDuring(
    bench,
    ' during a merge',
    merge,
    (window) => () => window.lineCount === undefined,
  );
}

async function memory(bench: Bench): Promise<void> {
  await withWindow(bench.driver, viewer(bench.log), (window: DrivenWindow) => {
    const [dense] = extract(bench, window, '0|1|2|e| ');
    waitFor('the extract', () => dense.lineCount !== undefined, LOOK_INTERVAL_MS);
    dense.takeKeyboard();
    for (let page = 0; page < 50; page++) pageDown(bench.input, dense);
    printMemory(`Two windows, with an extract of ${dense.lineCount} rows`, window.peakMegabytes);
  });
}

function workbench(log: string, ...options: string[]): Command {
  return [packageFile('scripts/shofil.tk'), '--workbench', ...options, '--', log];
}

/** The time runs until the last chip has its final count. The timeline is shown. */
async function switchStep({ driver, input, log, runs }: Bench): Promise<void> {
  const [word] = vocabularyOf(log).near(0.001, 1);
  const command = workbench(
    log,
    '--panel',
    'off',
    '--timeline',
    '--level',
    'warn',
    '--matches',
    word,
    '--not',
  );
  await withWindow(driver, command, (window: DrivenWindow) => {
    const countOf = (chip: number): string => window.textOf(`${CHIPS}.chip${chip}.count`);
    const isCounted = (): boolean => CHIP_COUNT.test(countOf(1));
    waitFor('the counts', isCounted);
    const before = countOf(1);
    window.takeKeyboard();
    for (const key of ['f', 'Home']) input.press(key);
    waitFor('the chips', () => window.ask('focus') === CHIPS);
    const times = Array.from({ length: 2 * runs }, (_, run: number) => {
      pause(REST_MS);
      const start = performance.now();
      input.press('space');
      waitFor('the switch', () => (countOf(0) === 'off') === (run % 2 === 0) && isCounted());
      return since(start);
    });
    agree('the count', [before, countOf(1)]);
    printResult('Switching a counted step off or on, the slowest', Math.max(...times));
  });
}

function isFilling(window: DrivenWindow): boolean {
  return FILLING.test(window.ask('eval', SHOWN_WORDS));
}

function waitUntilFilled(window: DrivenWindow): void {
  waitFor('the count to start', () => isFilling(window));
  waitFor('the panels', () => !isFilling(window), LOOK_INTERVAL_MS);
}

/** The time runs from the launch until the timeline, the report and the patterns are all there. */
async function countAll({ driver, input, log, runs }: Bench): Promise<void> {
  const own = (): Promise<number> =>
    withWindow(driver, workbench(log), (window: DrivenWindow, start: number) => {
      waitUntilFilled(window);
      window.takeKeyboard();
      input.press('s');
      waitFor('the patterns', () => window.ask('winfo', 'exists', PATTERNS) === '1');
      waitFor('the patterns', () => window.ask(PATTERNS, 'find', 'withtag', 'value') !== '');
      waitFor('their count', () => !isFilling(window));
      return since(start);
    });
  const peer = (): number => timeOf(xpg('--count-by', 'pattern', '--', log));
  const [time, peerTime] = await alternate(runs, [own, peer]);
  const name = '`--count-by pattern`';
  printResult("A workbench's timeline, patterns and report", time, { name, time: peerTime });
}

/** Each time runs until the new chip has its count. The range is two bars of the timeline. */
async function narrowRange({ driver, input, log, runs }: Bench): Promise<void> {
  const filtering = (keys: readonly string[], text: string) => (): Promise<number> =>
    withWindow(driver, workbench(log), (window: DrivenWindow) => {
      waitUntilFilled(window);
      window.takeKeyboard();
      window.ask('set', 'SEARCHstring', text);
      for (const key of keys.slice(0, -1)) {
        input.press(key);
        pause(REST_MS);
      }
      const start = performance.now();
      input.press(keys[keys.length - 1]);
      const isCounted = (): boolean => CHIP_COUNT.test(window.textOf(`${CHIPS}.chip0.count`));
      waitFor('the count', isCounted, LOOK_INTERVAL_MS / 10);
      return since(start);
    });
  const [time, peer] = await alternate(runs, [
    filtering(['Shift_L+t', 'Next', 'Shift_L+Right', 'Return'], ''),
    filtering(['slash', 'Control_L+Return'], 'level>=warn'),
  ]);
  printResult('A narrow range of time, once counted', time, { name: 'a level', time: peer });
}

/** Each step is added to a workbench whose panels are full, and undone. Its time runs until its chip has its count. */
async function addSteps({ driver, input, log, runs }: Bench): Promise<void> {
  const valuesOf = (key: string): string[] =>
    outputOf(piped(xpg('--count-by', key, '--', log), "sed -n '1,1000s/^[0-9]*\\t//p'")).split(
      '\n',
    );
  const hours = valuesOf('1h');
  const steps = Object.entries({
    level: 'level>=warn',
    time: `time>=${hours[(hours.length - 1) >> 1]}`,
    source: `source=${valuesOf('source')[0]}`,
    pattern: `pattern=${valuesOf('pattern')[0]}`,
  });
  const add = (window: DrivenWindow, text: string): number => {
    const chip = (): string => window.textOf(`${CHIPS}.chip0.count`);
    window.takeKeyboard();
    window.ask('set', 'SEARCHstring', text);
    input.press('slash');
    pause(REST_MS);
    const start = performance.now();
    input.press('Control_L+Return');
    waitFor('the count', () => CHIP_COUNT.test(chip()), LOOK_INTERVAL_MS / 10);
    const time = since(start);
    window.takeKeyboard();
    input.press('Control_L+z');
    waitFor('the step to go', () => chip() === '' && !isFilling(window), LOOK_INTERVAL_MS);
    pause(5 * REST_MS);
    return time;
  };
  const times: number[][] = [];
  for (let run = 0; run < runs; run++) {
    const own = await withWindow(driver, workbench(log), (window: DrivenWindow) => {
      waitUntilFilled(window);
      return steps.map(([, text]) => add(window, text));
    });
    times.push([...own, timeOf(xpg('--level', 'warn', '--count', '--', log))]);
  }
  const medianAt = (at: number): number =>
    percentile(
      times.map((each) => each[at]),
      0.5,
    );
  const peer = { name: '`--level`', time: medianAt(steps.length) };
  steps.forEach(([kind], at) =>
    printResult(`Adding a step by ${kind}, once indexed`, medianAt(at), peer),
  );
}

async function fillingPanels({ driver, input, log }: Bench): Promise<void> {
  await withWindow(driver, workbench(log), (window: DrivenWindow) => {
    const times: number[] = [];
    window.takeKeyboard();
    do times.push(pageDown(input, window));
    while (isFilling(window));
    const work = `Key to page as a workbench's panels fill, 99th percentile of ${times.length}`;
    const time = `${percentile(times, 0.99).toFixed(0)} ms`;
    printRow(work, time, '', '', '', `${window.peakMegabytes.toFixed(0)} MB`);
  });
}

const MEASUREMENTS = {
  launch,
  end: openAtEnd,
  extract: firstRows,
  keys,
  memory,
  'workbench switch': switchStep,
  'workbench steps': addSteps,
  'workbench counts': countAll,
  'workbench range': narrowRange,
  'workbench panels': fillingPanels,
};

export async function measureWindows(settings: Settings, only: RegExp): Promise<void> {
  const chosen = Object.entries(MEASUREMENTS).filter(([name]: [string, unknown]) =>
    only.test(name),
  );
  if (chosen.length === 0) return;
  const server = await startXServer(3600);
  try {
    const bench = { ...settings, driver: server.driver, input: new XTestInput() };
    for (const [, measure] of chosen) await measure(bench);
  } finally {
    server.stop();
  }
}
