// Extracts by time, by level and by field.
import { prompt } from '../../../kit';
import { LEVEL_NAMES, logOf } from '../../../log';
import {
  type Test,
  filterOf,
  missingFieldError,
  parseFieldTest,
  typedFilter,
} from '../../../query';
import type { Contribution, FeatureHost } from '../host';

const MOST_FIELDS_OFFERED = 12;

export function entryFilters(host: FeatureHost): Contribution {
  const { model, navigation, window, widgets, layout, notices } = host;
  const { shown } = model;
  const log = (): ReturnType<typeof logOf> => logOf(shown.rows.document);

  function extract(test: Test): void {
    layout.addStep([typedFilter(filterOf(test, widgets.variables.extractNot.get()))]);
  }

  function timeHere(): string {
    const key = navigation.currentRow;
    const line = key === undefined ? undefined : log().readLine(shown.rows.row(key).offset);
    return line?.startsEntry ? line.record.timeText() : '';
  }

  async function askTime(kind: 'since' | 'until'): Promise<void> {
    if (log().format.stamps.length === 0) throw missingFieldError(log(), 'time');
    const message = `Show the entries ${kind === 'since' ? 'from' : 'up to'} this time\n(14:05, 2026-03-01 14:05:30, yesterday, -2h):`;
    const time = (
      await prompt(window, { name: 'toptime', title: 'Filter by time', message }, timeHere())
    )?.trim();
    if (!time) return;
    log().boundOf(time);
    extract({ kind, time });
  }

  async function askField(): Promise<void> {
    const names = log().fieldNames.slice(0, MOST_FIELDS_OFFERED).join(', ');
    const message = `KEY=VALUE, KEY!=VALUE, KEY~=PART, KEY~~=REGEXP or KEY>NUMBER\nFields: ${names}`;
    const text = await prompt(window, { name: 'topfield', title: 'Filter by field', message });
    if (text) extract(parseFieldTest(text, widgets.variables.extractCase.get()));
  }

  let toldDoubt: string | undefined;
  shown.changed.listen(() => {
    if (!shown.filters.some(({ test }) => test.kind === 'since' || test.kind === 'until')) return;
    const { doubt } = log();
    if (doubt && doubt !== toldDoubt) notices.flash(doubt);
    toldDoubt = doubt;
  });
  return {
    commands: [
      { label: 'From a time...', menu: 'Filter/entries', run: () => askTime('since') },
      { label: 'Up to a time...', menu: 'Filter/entries', run: () => askTime('until') },
      {
        label: 'By level',
        menu: 'Filter/entries',
        submenu: 'level',
        items: () =>
          LEVEL_NAMES.flatMap((name, level) =>
            name
              ? [{ label: `${name} or worse`, run: () => extract({ kind: 'level', level }) }]
              : [],
          ),
      },
      { label: 'By field...', menu: 'Filter/entries', run: askField },
    ],
  };
}
