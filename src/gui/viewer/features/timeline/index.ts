// A strip above the text with bars of entries over time. A click goes to a time, and a drag extracts a range.
import { UserError } from '../../../../system/errors';
import { throttled } from '../../../../system/pacing';
import { logOf, numericFields, startOfEntry } from '../../../../log';
import {
  type Row,
  type TimeRange,
  findTime,
  intervalOf,
  timeGetter,
  timeText,
  visibleText,
} from '../../../../query';
import { FileChangedError } from '../../../../text';
import type { Frame, MenuItem, Widget } from '../../../../tk';
import type { Command, Contribution, FeatureHost } from '../../host';
import { createChanges } from '../../model/changes';
import { percentDone } from '../../model/jobs';
import { TimeCounter } from './time-counter';
import type { Control } from './painter';
import { rangeFilters, stepsBefore } from './range-filters';
import { TimelineStrip } from './strip';
import { stepWord } from './wording';

const DRAW_INTERVAL_MS = 350;
const MARK_INTERVAL_MS = 50;
/** Counting starts this long after the window is mapped, so that its first page never waits. */
const AFTER_FIRST_PAGE_MS = 30;
const MOST_NUMBERS_OFFERED = 24;
const JOB = 'Finding the time';

function viewTimes(
  { view }: FeatureHost,
  { document, barsClock: clock }: TimeCounter,
): TimeRange | undefined {
  const timeOf = (row: Row | undefined): number => {
    const start = row && startOfEntry(document, row.offset);
    if (start === undefined) return NaN;
    return timeGetter(clock)(logOf(document).readLine(start).record);
  };
  const rows = view.visibleRows.filter(({ kind }) => kind === 'line');
  try {
    const times = [rows.at(0), rows.at(-1)].map(timeOf).filter(Number.isFinite);
    return times.length > 0 ? { from: times[0], to: times[times.length - 1] } : undefined;
  } catch (error) {
    // The viewer's status already reports a changed file.
    if (error instanceof FileChangedError) return undefined;
    throw error;
  }
}

async function goTo(
  { model: { jobs }, navigation }: FeatureHost,
  { document, barsClock: clock }: TimeCounter,
  time: number,
): Promise<void> {
  jobs.cancel(JOB);
  const { offset } = await jobs.run(JOB, (abort, report) =>
    findTime(document, timeText(clock, time), abort, (done) => report(percentDone(done))),
  );
  await navigation.goToOffset(offset);
}

function numbersToPlot({ model: { shown, plottedField } }: FeatureHost): MenuItem[] {
  const keys = numericFields(shown.rows.document).slice(0, MOST_NUMBERS_OFFERED);
  const items = keys.map((key) => ({
    label: visibleText(key),
    run: () => plottedField.choose(key),
  }));
  if (plottedField.key)
    items.push({ label: 'Plot nothing', run: () => plottedField.choose(undefined) });
  if (items.length > 0) return items;
  throw new UserError(
    'No entry that was sampled has both a time and a field that is a number. In the details of a workbench, a <*> can be named to make a field.',
  );
}

export function timeline(host: FeatureHost): Contribution {
  const { model, view, window, layout, initial, closed } = host;
  const { shown, plottedField } = model;
  const changes = host.file.shared(createChanges);
  const isFixed = !!layout.keepsTimeline;
  // --changes also opens the timeline, unless the layout has its own and has saved it as off.
  const comesWithReport = !!initial.changes && !isFixed;
  const isOn = window.app.variable(
    !!initial.timeline || comesWithReport || !!initial.plot || !!initial.barWidth,
  );
  plottedField.choose(initial.plot);
  let barWidth = initial.barWidth ? intervalOf(initial.barWidth) : undefined;
  let strip: TimelineStrip | undefined;
  let counter: TimeCounter | undefined;

  const draw = throttled(DRAW_INTERVAL_MS, () => counter && strip?.draw());
  const markView = throttled(MARK_INTERVAL_MS, () => counter && strip?.markView());

  function recount(): void {
    counter?.close();
    counter = undefined;
    if (closed.aborted) return;
    // A fixed timeline's count is not a job, or the Escape that leaves a field or a panel would stop it.
    if (isOn.get()) counter = new TimeCounter(model, draw, !isFixed);
    strip?.setCounter(counter);
  }

  function build(parent: Frame): Widget {
    strip = new TimelineStrip(
      window,
      parent,
      {
        goTo: (time) => counter && goTo(host, counter, time),
        extract: (range) =>
          counter &&
          layout.addStep(rangeFilters(counter, range), {
            after: stepsBefore(model.chain.steps, counter, range),
          }),
        episodes: () => changes.episodes,
        turnOff: () => isOn.set(false),
        viewTimes: () => counter && viewTimes(host, counter),
        numbers: () => numbersToPlot(host),
        barWidth: () => barWidth,
        chooseBarWidth(step): void {
          barWidth = step;
          strip?.draw();
          window.session.touch();
        },
      },
      isFixed,
    );
    if (counter) strip.setCounter(counter);
    return strip.canvas;
  }

  function enter(): void {
    if (!isOn.get()) isOn.set(true);
    strip?.focus();
  }

  function openMenu(control: Control): void {
    if (!isOn.get()) isOn.set(true);
    strip?.openMenu(control);
  }

  const chooseWidth: Command = {
    label: 'Bar width...',
    menu: 'View/entries',
    keys: ['B'],
    run: () => openMenu('widths'),
  };

  isOn.onChange(recount);
  plottedField.changed.listen(() => {
    isOn.set(true);
    window.session.touch();
  });
  changes.changed.listenUntil(closed, draw);
  shown.replaced.listen((replacement) => {
    if (!counter) return;
    const isSame = replacement === 'same-text' && counter.filters === shown.filters;
    if (!isSame || counter.document !== shown.rows.document || counter.count.isStopped) recount();
  });
  view.drawn.listen(() => counter && markView());
  closed.addEventListener('abort', recount);
  if (isOn.get())
    window.app.root.onceMapped(() => setTimeout(() => counter ?? recount(), AFTER_FIRST_PAGE_MS));
  return {
    panels: [{ id: 'timeline', title: 'Timeline', side: 'above', isOn, build }],
    commands: [
      { label: 'Timeline', menu: 'View/entries', keys: ['t'], tool: 'Timeline', toggles: isOn },
      { label: 'Choose a time on the timeline', menu: 'View/entries', keys: ['T'], run: enter },
      {
        label: 'Plot a number...',
        menu: 'View/entries',
        keys: ['v'],
        run: () => openMenu('numbers'),
      },
      ...(isFixed ? [chooseWidth] : []),
    ],
    inherited: () => ({ timeline: isOn.get() }),
    saved: () =>
      isOn.get()
        ? { plot: plottedField.key, barWidth: barWidth ? stepWord(barWidth) : undefined }
        : {},
  };
}
