// Follows one request: shows only its entries, from every source, with times relative to its first entry.
import { Field, logOf, startOfEntry } from '../../../log';
import { type Filter, type Rows, filterOfValues, textFilter } from '../../../query';
import type { Chain, Step } from './chain';
import { filterForValue } from './value-filter';
import type { ShownRows } from './shown-rows';

/** An id of 16 characters or more will not occur inside another by chance, so a plain search is enough. */
const LONG_ID = /^[\w-]{16,}$/;
/** A short number or word occurs in many unrelated lines, so such an id is matched only in the request field. */
const COMMON_TEXT = /^([\d.]{1,7}|\p{L}{1,7})$/u;

export interface RequestEntry {
  readonly id?: string;
  /** The time is in UTC, or NaN. */
  readonly time: number;
}

export function entryInRow(rows: Rows, key: number): RequestEntry {
  const start = startOfEntry(rows.document, rows.row(key).offset);
  if (start === undefined) return { time: NaN };
  const { record } = logOf(rows.document).readLine(start);
  return { id: new Field('request').text(record) || undefined, time: record.time() };
}

/** Matches the entries of a request, including those that only mention its id in their text. */
function requestFilter(id: string): Filter {
  if (COMMON_TEXT.test(id)) return filterOfValues({ key: 'request', values: [id], hide: false });
  return LONG_ID.test(id) ? textFilter(id, { records: true }) : filterForValue(id);
}

export class RequestFollower {
  /** The request id of each step that `follow` added, by the step's id. */
  private readonly ids = new Map<number, string>();
  private followedStep?: number;
  private awaitsFirst = false;
  /** The time origin and columns to restore when no request is followed any more. */
  private before?: Pick<ShownRows, 'since' | 'columns'>;
  private addedColumns?: readonly string[];

  constructor(
    private readonly chain: Chain,
    private readonly shown: ShownRows,
    closed: AbortSignal,
  ) {
    chain.changed.listen(() => this.onChainChanged());
    shown.changed.listenUntil(closed, () => this.countFromFirst());
  }

  /** The id of the request that is followed. */
  get id(): string | undefined {
    return this.step && this.ids.get(this.step.id);
  }

  /** Adds the request's filter and switches the other steps off, as one undoable change. */
  follow(id: string): void {
    const others = this.chain.steps.filter((step) => !this.ids.has(step.id));
    const after = others.map((step) => ({ ...step, isOn: false }));
    this.chain.add([requestFilter(id)], { after });
    this.ids.set((this.chain.steps.at(-1) as Step).id, id);
    this.onChainChanged();
  }

  /** Brings back the filters that were on before this request was followed. */
  goBack(): void {
    if (this.step) this.chain.undo(this.step.id);
  }

  private get step(): Step | undefined {
    return this.chain.steps.find(({ id, isOn }) => isOn && this.ids.has(id));
  }

  private onChainChanged(): void {
    const { shown, step, before } = this;
    if (step?.id === this.followedStep) return;
    this.followedStep = step?.id;
    this.awaitsFirst = !!step;
    if (step || !before) return this.countFromFirst();
    this.before = undefined;
    shown.countFrom(before.since);
    // Columns that the user has chosen meanwhile stay.
    if (shown.columns === this.addedColumns && shown.columns !== before.columns)
      shown.setColumns(before.columns);
  }

  private countFromFirst(): void {
    if (!this.awaitsFirst) return;
    const { shown } = this;
    const { rows, since, columns, lastColumns } = shown;
    let key = rows.first();
    while (key !== undefined && rows.row(key).kind !== 'line') key = rows.next(key);
    if (key === undefined) return;
    this.awaitsFirst = false;
    const { time } = entryInRow(rows, key);
    if (Number.isNaN(time)) return;
    this.before ??= { since, columns };
    this.addedColumns = lastColumns.includes('time') ? lastColumns : ['time', ...lastColumns];
    shown.countFrom(time, this.addedColumns);
  }
}
