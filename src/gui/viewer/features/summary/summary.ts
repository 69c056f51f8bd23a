// Ties a summary's widgets to its counts, and counts again when the viewer's filters change.
import { toHex } from '../../../../kit';
import { type ValueOrder, patternsOf } from '../../../../query';
import { FileChangedError } from '../../../../text';
import { type Label, type Variable, copyToClipboard, pack } from '../../../../tk';
import type { FeatureHost } from '../../host';
import { toggleColumn } from '../../model/column-choice';
import { summaryOf } from '../../model/heading';
import { copiedText, saveSummary } from './exporting';
import { RowSelection } from './row-selection';
import { type ValueQuery, ValueCounter } from './value-counter';
import { exampleOf } from './examples';
import type { Container, Controls } from './frames';
import { bindSummaryKeys } from './keys';
import { type FieldSlot, type CountSpec, fieldsFor, withField } from './count-spec';
import type { ChosenRows } from './value-filters';
import { ValueList } from './value-list';
import {
  describeCaveats,
  describeFigures,
  describeCounts,
  describeSummed,
  describeTimes,
  isGone,
  rowText,
  valueText,
} from './wording';

const LONGEST_TITLE = 200;
const LONGEST_FIELD_NAME = 18;

/** The state that a summary keeps when it moves to another viewer. */
export interface SummaryState {
  readonly key: string;
  readonly order: ValueOrder;
  readonly geometry?: string;
}

export interface SummaryActions {
  filter(rows: ChosenRows, state: SummaryState): void;
  /** Extracts from the whole log, since the viewer has no entry with these values. */
  showGone(rows: ChosenRows): void;
  canUndo(): boolean;
  undo(): void;
}

export class Summary {
  readonly container: Container;
  private readonly list: ValueList;
  private readonly selection = new RowSelection();
  private readonly narrowing: Variable<string>;
  /** The order that is shown, which is `most` if `order` is `different` and there is nothing to compare. */
  private readonly shownOrder: Variable<string>;
  private order: ValueOrder;
  private counter: ValueCounter;
  /** The slot that the list of fields is choosing for, and the fields that it lists. */
  private slot: FieldSlot = 'key';
  private fieldNames: readonly (string | undefined)[] = [];
  private reportedFailure: unknown;
  private shownDetail?: string;

  constructor(
    private readonly host: FeatureHost,
    private readonly actions: SummaryActions,
    { key, order }: SummaryState,
    buildContainer: (controls: Controls) => Container,
  ) {
    const { window, model } = host;
    this.order = order;
    this.narrowing = window.app.variable('');
    this.shownOrder = window.app.variable('');
    const commands = {
      extract: () => this.filterBySelection(false),
      hide: () => this.filterBySelection(true),
      undo: () => actions.undo(),
      close: () => this.close(),
      sort: (wanted: ValueOrder) => this.sort(wanted),
      cancel: () => this.cancel(),
      recount: () => this.count(this.counter.spec),
      listFields: (slot: FieldSlot) => this.showFields(slot),
      copy: () => copyToClipboard(window.app.root, copiedText(this.selection, this.counter)),
      save: () => saveSummary(host, this.counter),
      column: () => toggleColumn(model.shown, this.counter.key),
      help: () => host.opener.openHelp('shofil.hlp'),
    };
    const controls = { narrowing: this.narrowing, order: this.shownOrder, commands };
    this.container = buildContainer(controls);
    const { top, outer, table, fields, isShown, isNarrow = false } = this.container;
    this.list = new ValueList(
      window,
      table,
      this.selection,
      () => this.counter,
      (value) => this.filter([value], false),
      isNarrow,
    );
    this.counter = this.newCounter({ key });
    bindSummaryKeys(this.container, this.list.canvas, controls);
    fields.bind('<<ListboxSelect>>', () => this.chooseField());
    this.selection.changed.listen(() => this.showSelection());

    const closing = new AbortController();
    outer.onDestroy(() => {
      closing.abort();
      this.counter.close();
    });
    this.narrowing.onChange(() => this.applyQuery(), closing.signal);
    model.shown.replaced.listenUntil(closing.signal, () => this.followViewer());
    window.restyled.listenUntil(closing.signal, () => this.restyle());
    this.restyle();
    this.show();
    isShown?.onChange(() => this.followViewer());
    if (!top) return;
    this.list.canvas.focus();
    top.onceMapped(() => this.present());
  }

  get isOpen(): boolean {
    return this.container.outer.exists;
  }

  present(): void {
    this.container.top?.present();
    this.container.focus(this.list.canvas);
  }

  destroy(): void {
    this.container.top?.destroy();
  }

  private get query(): ValueQuery {
    return { order: this.order, part: this.narrowing.get() };
  }

  private close(): void {
    if (this.container.top) this.host.window.app.root.present();
    this.host.widgets.area.text.focus();
    this.destroy();
  }

  /** Escape stops the count, or else clears the narrowing text, or else closes. */
  private cancel(): void {
    if (this.container.canStopCount && this.counter.stop()) return;
    if (this.narrowing.get() === '') return this.close();
    this.narrowing.set('');
    this.list.canvas.focus();
  }

  private newCounter(spec: CountSpec): ValueCounter {
    const { source, filters } = this.host.model.shown;
    const counter = new ValueCounter(source, filters, spec, this.query);
    counter.changed.listen(() => this.show());
    return counter;
  }

  private count(spec: CountSpec): void {
    const old = this.counter;
    this.counter = this.newCounter(spec);
    // The old count closes last, so that the new one can take over its scans.
    old.close();
    this.selection.clear();
    this.show();
  }

  /** A hidden summary catches up when it is shown. */
  private followViewer(): void {
    const { source, filters } = this.host.model.shown;
    const { counter } = this;
    const isOtherText = source.document !== counter.document;
    if (this.container.isShown?.get() === false) {
      // The old text is about to be closed, so no example may be read from it.
      if (isOtherText) counter.close();
    } else if (isOtherText || filters !== counter.filters) this.count(counter.spec);
    else this.showKey();
  }

  private showKey(): void {
    const { key, second, summed } = this.counter.spec;
    const { chooser, buttons } = this.container;
    const isColumn = this.host.model.shown.columns?.includes(key);
    const label = (name: string | undefined): string =>
      `${name === undefined ? '…' : valueText(name.slice(0, LONGEST_FIELD_NAME))} ▾`;
    chooser?.buttons.key.configure({ text: label(key) });
    chooser?.buttons.second.configure({ text: `And by ${label(second)}` });
    chooser?.buttons.summed.configure({ text: `Sum ${label(summed)}` });
    buttons.column?.configure({ text: isColumn ? 'Remove column' : 'Add column' });
  }

  private chooseField(): void {
    const { selectedIndex } = this.container.fields;
    const { spec } = this.counter;
    if (selectedIndex === undefined || this.fieldNames[selectedIndex] === spec[this.slot]) return;
    if (this.slot !== 'summed') this.narrowing.set('');
    this.count(withField(spec, this.slot, this.fieldNames[selectedIndex]));
  }

  private sort(order: ValueOrder): void {
    if (order === 'different' && !this.counter.isCompared) return;
    this.order = order;
    this.applyQuery();
  }

  private applyQuery(): void {
    this.counter.setQuery(this.query);
    this.shownOrder.set(this.counter.order);
    this.selection.rewind();
  }

  /** Waits for the ranking, since Return may come before the list has been narrowed to what was typed. */
  private async filterBySelection(hide: boolean): Promise<void> {
    await this.counter.untilAnswered();
    if (this.isOpen) this.filter(this.selection.values, hide);
  }

  private filter(values: readonly string[], hide: boolean): void {
    const { key, keys, order, document, snapshot } = this.counter;
    if (values.length === 0) return;
    if (keys.includes('pattern') && snapshot.rules) patternsOf(document).adopt(snapshot.rules);
    const gone = new Set(snapshot.values.filter(isGone).map(({ value }) => value));
    if (!hide && values.every((value) => gone.has(value)))
      return this.actions.showGone({ keys, values, hide });
    this.actions.filter(
      { keys, values, hide },
      { key, order, geometry: this.container.top?.geometry },
    );
    // An extract that opens in a new window leaves this summary as it is.
    if (!hide && !this.host.layout.editsFilters) return;
    this.narrowing.set('');
    this.list.canvas.focus();
  }

  private restyle(): void {
    const { colors } = this.host.window;
    const { caveats, detail } = this.container;
    this.list.restyle();
    caveats.configure({ foreground: toHex(colors.warning) });
    for (const tag of ['times', 'example'])
      detail.configureTag(tag, { foreground: toHex(colors.quietText) });
    detail.configureTag('place', { foreground: toHex(colors.accent) });
  }

  private show(): void {
    const { counter, container, host } = this;
    const { snapshot, filters, failure } = counter;
    const { source } = host.model.shown;
    const title = [`Summary --- ${host.file.names.short}`, ...filters.map(summaryOf)].join(' > ');
    container.top?.wm({ title: title.slice(0, LONGEST_TITLE) });
    // Numeric fields are listed only when the chooser opens, since finding them reads samples.
    if (this.slot !== 'summed') this.showFields();
    this.showKey();
    this.shownOrder.set(counter.order);
    container.orders.different.configure({ state: counter.isCompared ? 'normal' : 'disabled' });
    const caveats = describeCaveats(counter, container.canStopCount);
    const isCounting = snapshot.state === 'counting';
    // Progress shares the line that is always there, so that the table does not jump.
    container.status.configure({
      text: [isCounting && caveats, describeCounts(counter)].filter(Boolean).join('   '),
    });
    this.showLine(container.caveats, isCounting ? '' : caveats);
    this.showLine(container.figures, snapshot.figures ? describeFigures(snapshot.figures) : '');
    this.selection.setRows(snapshot.values);
    if (failure === this.reportedFailure) return;
    this.reportedFailure = failure;
    if (failure instanceof FileChangedError) source.checkFile();
    else if (failure !== undefined) host.window.report(failure);
  }

  private showLine(label: Label, text: string): void {
    label.configure({ text });
    if (text === '') label.hide();
    else pack({ side: 'top', fill: 'x', pady: 2, before: this.container.table.path }, label);
  }

  private showFields(slot: FieldSlot = this.slot): void {
    const { document, spec } = this.counter;
    const names = fieldsFor(slot, spec, document);
    if (slot === this.slot && names.join('\n') === this.fieldNames.join('\n')) return;
    this.slot = slot;
    this.fieldNames = names;
    const none = slot === 'summed' && names.length === 1 ? '(no field is a number)' : '(nothing)';
    this.container.fields.setItems(
      names.map((name) => (name === undefined ? none : valueText(name))),
    );
    this.container.fields.select(names.indexOf(spec[slot]));
  }

  private showSelection(): void {
    const { buttons, detail } = this.container;
    const { current, ticked, values } = this.selection;
    const state = values.length > 0 ? 'normal' : 'disabled';
    const [extract, hide] = this.container.filterLabels(ticked.size);
    buttons.extract.configure({ state, text: extract });
    buttons.hide.configure({ state, text: hide });
    buttons.undo?.configure({ state: this.actions.canUndo() ? 'normal' : 'disabled' });
    const times = current ? describeTimes(current, this.counter.snapshot.clock) : '';
    const figures = current ? describeSummed(current, this.counter) : '';
    const text = current ? rowText(current.value, this.counter) : '';
    const example = current && exampleOf(this.counter.document, current);
    const runs = [
      { text: figures && `${figures}\n`, tags: [] },
      { text: times && !figures ? `${times}\n` : '', tags: ['times'] },
      { text, tags: [] },
      { text: example ? `\n${valueText(example.place)}  ` : '', tags: ['place'] },
      { text: example?.text ? valueText(example.text) : '', tags: ['example'] },
    ];
    const whole = runs.map((run) => run.text).join('');
    // Rewriting the same text would clear the user's selection in it.
    if (whole === this.shownDetail) return;
    this.shownDetail = whole;
    detail.replaceLines(0, Infinity, runs);
  }
}
