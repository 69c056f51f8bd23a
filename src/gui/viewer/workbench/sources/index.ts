// The tab that lists the sources of a log, where each can be hidden, or given a zone or a syntax.
import { basename } from 'node:path';
import { prompt } from '../../../../kit';
import { zoneNamed } from '../../../../log';
import {
  type ChoiceKind,
  type MergeRequest,
  AUTO_SYNTAX,
  Breakdown,
  SourceCount,
  Totals,
  logPathOf,
  namesSource,
  requestOf,
  withFullPath,
} from '../../../../query';
import { reasonOf } from '../../../../system/errors';
import { printable } from '../../../../system/file-names';
import { throttled } from '../../../../system/pacing';
import { type Source, nameOf } from '../../../../text';
import type { Frame, Widget } from '../../../../tk';
import { type Contribution, type FeatureHost, runCommand } from '../../host';
import { focusAtOnce } from '../../panel-keys';
import { hostLines } from '../../model/host-status';
import { addSources, checkReopening, chooseLogs, reopen } from '../../reopening';
import { recentSources, rememberSources } from '../../state/recent-sources';
import { askForSources } from './add-dialog';
import { type SourceRow, SourceList } from './list';
import { type ListedSource, isStored, lacksStamps, listedSourcesOf } from './listed-sources';
import { askSyntax } from './syntax-dialog';
import { setTicked, tickedAmong } from './ticks';
import { showsUnstamped, untickUnstamped, untickedText } from './unstamped';

const SHOW_INTERVAL_MS = 150;
/** From this many files, the list is redrawn less often, to leave the processor to the merge. */
const MANY_FILES = 100;
const LONG_LIST_INTERVAL_MS = 750;
const MOST_NOTES = 200;

/** For each window, the function that focuses a source's row in its list. */
const rowFocusers = new WeakMap<FeatureHost, (name: string) => void>();

function withChoice(
  log: MergeRequest,
  { name, newest }: ListedSource,
  kind: ChoiceKind,
  value: string | undefined,
): MergeRequest {
  if (!log.merge && !log.rotated)
    return { ...log, operands: [{ ...log.operands[0], [kind]: value }] };
  const { path } = newest;
  // A separate log may be named like a rotated copy, as node.1.log is.
  const isOwnName = basename(name) === basename(path) || !isStored(newest);
  const source = isOwnName ? withFullPath(newest).path : logPathOf(path);
  const others = (log.sourceChoices ?? []).filter(
    (each) => each.kind !== kind || !namesSource(each, path),
  );
  // Without a choice of its own, the source would go back to its operand's syntax.
  const isInherited = kind === 'syntax' && log.operands.some(({ syntax }) => syntax);
  const own = value ?? (isInherited ? AUTO_SYNTAX : undefined);
  return {
    ...log,
    sourceChoices: own ? [...others, { source, kind, value: own }] : others,
  };
}

/** Reopens the log with a zone or a syntax for one source, and focuses that source's row in the new window. */
async function choose(
  host: FeatureHost,
  listed: ListedSource,
  kind: ChoiceKind,
  value: string | undefined,
): Promise<void> {
  checkReopening(host);
  const next = await reopen(host, withChoice(requestOf(host.file.source), listed, kind, value));
  rowFocusers.get(next)?.(listed.name);
}

async function explainSource(host: FeatureHost, listed: ListedSource): Promise<void> {
  const { syntax: old } = listed.newest;
  const name = await askSyntax(host.window, listed);
  if (name !== undefined && name !== (old ?? AUTO_SYNTAX))
    await choose(host, listed, 'syntax', name === AUTO_SYNTAX ? undefined : name);
}

async function askZone(host: FeatureHost, listed: ListedSource): Promise<void> {
  const { name, newest } = listed;
  const { zone: old = '' } = newest;
  checkReopening(host);
  const message = `The zone of the stamps in ${printable(name)} that name none\n(UTC, Europe/Paris, +01:00, or nothing for the usual one):`;
  const zone = (
    await prompt(host.window, { name: 'topzone', title: 'Zone', message }, old)
  )?.trim();
  if (zone === undefined || zone === old) return;
  if (zone) zoneNamed(zone);
  await choose(host, listed, 'zone', zone || undefined);
}

async function addSource(host: FeatureHost): Promise<void> {
  checkReopening(host);
  const added = await askForSources(host.window, {
    recent: recentSources(),
    chooseFiles: () => chooseLogs(host, 'Add files or folders'),
  });
  if (added.length === 0) return;
  const problem = await rememberSources(added);
  const next = await addSources(host, added);
  if (problem) next.notices.flash(problem);
}

/** One line about the files that were left out, however many notes there are. */
function leftOutLine({ notes = [] }: Source): string | undefined {
  const [first, ...rest] = notes.filter(({ kind }) => kind === 'left-out');
  if (rest.length === 0) return first?.text;
  return `${first.text} "Notes on the files" (F10) has ${rest.length} more.`;
}

function summaryOf(source: Source, rows: readonly SourceRow[]): string[] {
  const unticked = rows.filter((row) => !row.isShown && lacksStamps(row)).length;
  return [
    ...hostLines(source.hosts ?? [], false),
    unticked > 0 && untickedText(unticked),
    leftOutLine(source),
  ].flatMap((text) => text || []);
}

export function sources(host: FeatureHost): Contribution {
  const { window, model, widgets, closed } = host;
  const { source } = host.file;
  const isOn = window.app.variable(false);
  const showSoon = throttled(SHOW_INTERVAL_MS, show);
  const showLater = throttled(LONG_LIST_INTERVAL_MS, show);
  let list: SourceList | undefined;
  let count: SourceCount<[Breakdown]> | undefined;

  /** The counts are of the whole log, so a hidden source keeps its count, and a new filter needs no recount. */
  function entriesByFile(): Map<string, number> {
    if (!count) {
      count = new SourceCount(source, [], new Totals((): [Breakdown] => [new Breakdown('file')]));
      count.changed.listen(showSoon);
    }
    const { taken } = count.totals.sums[0];
    return new Map(
      Array.from({ length: taken.size }, (_, row) => [taken.text(row), taken.countOf(row)]),
    );
  }

  function forgetCount(): void {
    count?.close();
    count = undefined;
  }

  function notes(isEmpty: boolean): string[] {
    const all = (source.notes ?? [])
      .filter(({ kind }) => kind !== 'left-out' && kind !== 'no-stamps')
      .map(({ text }) => window.reword(text));
    return [
      isEmpty && (source.isReading ? 'Looking for logs...' : 'No log was found here.'),
      source.problem,
      count?.failure !== undefined && `The count has failed: ${reasonOf(count.failure)}`,
      ...all.slice(0, MOST_NOTES),
      all.length > MOST_NOTES && `There are ${all.length - MOST_NOTES} more notes.`,
    ].flatMap((text) => text || []);
  }

  function show(): void {
    if (!list || !window.isOpen || !isOn.get()) return;
    const entries = entriesByFile();
    const all = listedSourcesOf(source);
    const ticked = new Set(tickedAmong(model, all));
    const rows = all.map((listed) => {
      const sum = listed.files.reduce((total, file) => total + (entries.get(nameOf(file)) ?? 0), 0);
      const isKnown = sum > 0 || !count?.isFilling;
      return { ...listed, isShown: ticked.has(listed), count: isKnown ? sum : undefined };
    });
    const logsFirst = rows.toSorted((a, b) => Number(lacksStamps(a)) - Number(lacksStamps(b)));
    const summary = summaryOf(source, rows).map((line) => window.reword(line));
    list.show(logsFirst, summary, notes(rows.length === 0));
  }

  function build(parent: Frame): Widget {
    list = new SourceList(window, parent, {
      toggle: (row) => setTicked(model, [row], !row.isShown),
      setShown: (chosen, isShown) => setTicked(model, chosen, isShown),
      setZone: (listed) => askZone(host, listed),
      explain: (listed) => explainSource(host, listed),
      add: () => addSource(host),
      leave: () => widgets.area.text.focus(),
    });
    list.text.intercept('Key-s', () => runCommand(host, 'summary'));
    show();
    return list.frame;
  }

  function open(): void {
    isOn.set(true);
    if (list) focusAtOnce(list.text);
  }

  rowFocusers.set(host, (name) => {
    open();
    if (list) list.current = name;
    show();
  });
  isOn.onChange(show);
  model.shown.replaced.listen((replacement) => {
    if (replacement !== 'same-text' || count?.document !== source.document) forgetCount();
    show();
  });
  source.changed.listenUntil(closed, () => {
    if (isOn.get()) (source.files.length >= MANY_FILES ? showLater : showSoon)();
  });
  closed.addEventListener('abort', forgetCount);
  return {
    panels: [{ id: 'sources', title: 'Sources', side: 'tab', order: 2, isOn, build }],
    commands: [
      {
        label: 'Add a source...',
        menu: 'File/open',
        keys: ['A'],
        tool: 'Add a source',
        isEnabled: () => source.canReopen,
        run: () => addSource(host),
      },
      { label: 'Sources', menu: 'File/files', keys: ['S'], run: open },
    ],
    start: () => untickUnstamped(host),
    saved: () => ({ showsUnstamped: showsUnstamped(host) }),
  };
}
