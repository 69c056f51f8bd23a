// Ties a summary's widgets to its counts, and counts again when the viewer's filters change.
import { toHex } from '../../../../kit';
import { type ValueOrder, patternsOf } from '../../../../query';
import { FileChangedError } from '../../../../text';
import { type Label, type Variable, copyToClipboard, pack } from '../../../../tk';
import type { FeatureHost } from '../../host';
import { toggleColumn } from '../../model/column-choice';
import { summaryOf } from '../../model/heading';
import { copiedText, saveSummary } from './exporting';
import { Choice } from './choice';
import { type Query, Counting } from './counting';
import { exampleOf } from './examples';
import type { Container, Controls } from './frames';
import { bindSummaryKeys } from './keys';
import { type Role, type Subject, fieldsFor, withField } from './subject';
import type { RowChoice } from './value-filters';
import { ValueList } from './value-list';
import {
  describeCaveats,
  describeFigures,
  describeListing,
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
  filter(rows: RowChoice, state: SummaryState): void;
  /** Extracts from the whole log, since the viewer has no entry with these values. */
  showGone(rows: RowChoice): void;
  canUndo(): boolean;
  undo(): void;
}

export class Summary {
  readonly container: Container;
  private readonly list: ValueList;
  private readonly choice = new Choice();
  private readonly narrowing: Variable<string>;
  /** The order in force. It differs from `order` when that is `different` and there is nothing to compare. */
  private readonly shownOrder: Variable<string>;
  private order: ValueOrder;
  private counting: Counting;
  /** The role that the list of fields is choosing for, and the fields that it lists. */
  private role: Role = 'key';
  private fieldNames: readonly (string | undefined)[] = [];
  private toldFailure: unknown;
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
      extract: () => this.filterByChoice(false),
      hide: () => this.filterByChoice(true),
      undo: () => actions.undo(),
      close: () => this.close(),
      sort: (wanted: ValueOrder) => this.sort(wanted),
      cancel: () => this.cancel(),
      recount: () => this.count(this.counting.subject),
      listFields: (role: Role) => this.showFields(role),
      copy: () => copyToClipboard(window.app.root, copiedText(this.choice, this.counting)),
      save: () => saveSummary(host, this.counting),
      column: () => toggleColumn(model.shown, this.counting.key),
      help: () => host.opener.openHelp('shofil.hlp'),
    };
    const controls = { narrowing: this.narrowing, order: this.shownOrder, commands };
    this.container = buildContainer(controls);
    const { top, outer, table, fields, isShown, isNarrow = false } = this.container;
    this.list = new ValueList(
      window,
      table,
      this.choice,
      () => this.counting,
      (value) => this.filter([value], false),
      isNarrow,
    );
    this.counting = this.newCounting({ key });
    bindSummaryKeys(this.container, this.list.canvas, controls);
    fields.bind('<<ListboxSelect>>', () => this.chooseField());
    this.choice.changed.listen(() => this.showChoice());

    const closing = new AbortController();
    outer.onDestroy(() => {
      closing.abort();
      this.counting.close();
    });
    this.narrowing.onChange(() => this.ask(), closing.signal);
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

  private get query(): Query {
    return { order: this.order, part: this.narrowing.get() };
  }

  private close(): void {
    if (this.container.top) this.host.window.app.root.present();
    this.host.widgets.area.text.focus();
    this.destroy();
  }

  /** Escape stops the count, or else clears the narrowing text, or else closes. */
  private cancel(): void {
    if (this.container.canStopCount && this.counting.stop()) return;
    if (this.narrowing.get() === '') return this.close();
    this.narrowing.set('');
    this.list.canvas.focus();
  }

  private newCounting(subject: Subject): Counting {
    const { source, filters } = this.host.model.shown;
    const counting = new Counting(source, filters, subject, this.query);
    counting.changed.listen(() => this.show());
    return counting;
  }

  private count(subject: Subject): void {
    const old = this.counting;
    this.counting = this.newCounting(subject);
    // The old count closes last, so that the new one can take over its scans.
    old.close();
    this.choice.clear();
    this.show();
  }

  /** A hidden summary catches up when it is shown. */
  private followViewer(): void {
    const { source, filters } = this.host.model.shown;
    const { counting } = this;
    const isOtherText = source.document !== counting.document;
    if (this.container.isShown?.get() === false) {
      // The old text is about to be closed, so no example may be read from it.
      if (isOtherText) counting.close();
    } else if (isOtherText || filters !== counting.filters) this.count(counting.subject);
    else this.showKey();
  }

  private showKey(): void {
    const { key, second, summed } = this.counting.subject;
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
    const { subject } = this.counting;
    if (selectedIndex === undefined || this.fieldNames[selectedIndex] === subject[this.role])
      return;
    if (this.role !== 'summed') this.narrowing.set('');
    this.count(withField(subject, this.role, this.fieldNames[selectedIndex]));
  }

  private sort(order: ValueOrder): void {
    if (order === 'different' && !this.counting.isCompared) return;
    this.order = order;
    this.ask();
  }

  private ask(): void {
    this.counting.ask(this.query);
    this.shownOrder.set(this.counting.order);
    this.choice.rewind();
  }

  /** Waits for the listing, since Return may come before the list has been narrowed to what was typed. */
  private async filterByChoice(hide: boolean): Promise<void> {
    await this.counting.untilAnswered();
    if (this.isOpen) this.filter(this.choice.values, hide);
  }

  private filter(values: readonly string[], hide: boolean): void {
    const { key, keys, order, document, listing } = this.counting;
    if (values.length === 0) return;
    if (keys.includes('pattern') && listing.rules) patternsOf(document).adopt(listing.rules);
    const gone = new Set(listing.values.filter(isGone).map(({ value }) => value));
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
    const { counting, container, host } = this;
    const { listing, filters, failure } = counting;
    const { source } = host.model.shown;
    const title = [`Summary --- ${host.file.names.short}`, ...filters.map(summaryOf)].join(' > ');
    container.top?.wm({ title: title.slice(0, LONGEST_TITLE) });
    // Numeric fields are listed only when the chooser opens, since finding them reads samples.
    if (this.role !== 'summed') this.showFields();
    this.showKey();
    this.shownOrder.set(counting.order);
    container.orders.different.configure({ state: counting.isCompared ? 'normal' : 'disabled' });
    const caveats = describeCaveats(counting, container.canStopCount);
    const isCounting = listing.state === 'counting';
    // Progress shares the line that is always there, so that the table does not jump.
    container.status.configure({
      text: [isCounting && caveats, describeListing(counting)].filter(Boolean).join('   '),
    });
    this.showLine(container.caveats, isCounting ? '' : caveats);
    this.showLine(container.figures, listing.figures ? describeFigures(listing.figures) : '');
    this.choice.setRows(listing.values);
    if (failure === this.toldFailure) return;
    this.toldFailure = failure;
    if (failure instanceof FileChangedError) source.checkFile();
    else if (failure !== undefined) host.window.report(failure);
  }

  private showLine(label: Label, text: string): void {
    label.configure({ text });
    if (text === '') label.hide();
    else pack({ side: 'top', fill: 'x', pady: 2, before: this.container.table.path }, label);
  }

  private showFields(role: Role = this.role): void {
    const { document, subject } = this.counting;
    const names = fieldsFor(role, subject, document);
    if (role === this.role && names.join('\n') === this.fieldNames.join('\n')) return;
    this.role = role;
    this.fieldNames = names;
    const none = role === 'summed' && names.length === 1 ? '(no field is a number)' : '(nothing)';
    this.container.fields.setItems(
      names.map((name) => (name === undefined ? none : valueText(name))),
    );
    this.container.fields.select(names.indexOf(subject[role]));
  }

  private showChoice(): void {
    const { buttons, detail } = this.container;
    const { current, ticked, values } = this.choice;
    const state = values.length > 0 ? 'normal' : 'disabled';
    const [extract, hide] = this.container.filterLabels(ticked.size);
    buttons.extract.configure({ state, text: extract });
    buttons.hide.configure({ state, text: hide });
    buttons.undo?.configure({ state: this.actions.canUndo() ? 'normal' : 'disabled' });
    const times = current ? describeTimes(current, this.counting.listing.clock) : '';
    const figures = current ? describeSummed(current, this.counting) : '';
    const text = current ? rowText(current.value, this.counting) : '';
    const example = current && exampleOf(this.counting.document, current);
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
