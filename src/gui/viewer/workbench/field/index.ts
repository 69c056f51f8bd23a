// The search field, which finds, keeps or hides what is typed, and suggests the log's fields and values.
import { toHex } from '../../../../kit';
import { negationOf } from '../../../../query';
import { UserError } from '../../../../system/errors';
import { Signal } from '../../../../system/signal';
import { type Label, BREAK } from '../../../../tk';
import { type Command, type FeatureHost, runCommand } from '../../host';
import type { Step } from '../../model/chain';
import { rememberSearch } from '../../state/history';
import { SuggestionList } from './suggestion-list';
import { type Suggestion, Suggester } from './suggestions';
import { type FieldInput, editedFilters, filtersOfInput, interpret, inputOf } from './input';

const PLACEHOLDER = 'A text, or field=value. Join them with and, or, not';
/** This tag's bindings come before the entry's own, so that an open list gets the keys first. */
const BIND_TAG = 'SuggestionKeys';

export class FilterField {
  /** An edit has begun or ended. */
  readonly editChanged: Signal = new Signal();

  private readonly suggester = new Suggester();
  private readonly list: SuggestionList;
  private readonly placeholder: Label;
  /** The step that the next filter replaces, and what the field held before. */
  private editing?: { readonly step: Step; readonly before: FieldInput };
  /** True while Up and Down walk the history. The list stays closed then, or it would take those keys. */
  private isRecalling = false;

  constructor(private readonly host: FeatureHost) {
    const { window, widgets, model } = host;
    const { entry, variables } = widgets;
    this.list = new SuggestionList(window, entry, (suggestion) => this.take(suggestion));
    this.placeholder = window.app.root.label('placeholder', {
      text: PLACEHOLDER,
      font: window.style.fonts.small,
      anchor: 'w',
      cursor: 'xterm',
      pady: 0,
      borderwidth: 0,
    });
    for (const widget of [entry, this.placeholder])
      widget.bind('<Button-1>', () => {
        entry.focus();
        if (this.input.text === '') this.suggest();
      });
    this.placeholder.bind('<Button-2>', () => {
      entry.focus();
      entry.interp.call('event', 'generate', entry.path, '<<PasteSelection>>', '-x', 0, '-y', 0);
    });
    entry.bind('<FocusOut>', () => this.closeList());
    variables.searchString.onChange((text) => {
      this.showPlaceholder();
      const isTyped = text !== '' && !this.isRecalling && entry.interp.call('focus') === entry.path;
      if (isTyped) this.suggest();
      else this.closeList();
    });
    model.chain.changed.listen(() => {
      if (this.editing && !model.chain.steps.includes(this.editing.step)) this.endEdit();
    });
    window.restyled.listen(() => this.showPlaceholder());
    this.showPlaceholder();
    this.bindKeys();
  }

  get editedId(): number | undefined {
    return this.editing?.step.id;
  }

  get commands(): Command[] {
    const { searchCase, searchRegexp } = this.host.widgets.variables;
    const menu = 'Filter/extract';
    const commands: Command[] = [
      {
        label: 'Keep what matches',
        menu,
        keys: ['Ctrl+Return'],
        tool: 'Keep',
        run: () => this.apply(false),
      },
      {
        label: 'Hide what matches',
        menu,
        keys: ['Ctrl+H'],
        tool: 'Hide',
        run: () => this.apply(true),
      },
      { label: 'Tell upper case from lower', tool: 'Case', toggles: searchCase },
      {
        label: 'The text is a regular expression  (Ctrl+E)',
        tool: 'Regexp',
        toggles: searchRegexp,
      },
    ];
    return commands.map((command) => ({ ...command, isBesideField: true }));
  }

  /** Puts a step's text into the field. The next Keep or Hide replaces that step. */
  edit(step: Step): void {
    const { model, widgets, notices } = this.host;
    const input = inputOf(model.shown.rows.document, step.filters);
    this.editing = { step, before: this.editing?.before ?? this.input };
    this.input = input;
    widgets.entry.focus();
    widgets.entry.showEnd();
    notices.flash('Return changes the step. Escape leaves it as it is.');
    this.editChanged.emit();
  }

  private get input(): FieldInput {
    const { searchString, searchCase, searchRegexp } = this.host.widgets.variables;
    return {
      text: searchString.get(),
      caseSensitive: searchCase.get(),
      regexp: searchRegexp.get(),
    };
  }

  private set input({ text, caseSensitive, regexp }: FieldInput) {
    const { searchString, searchCase, searchRegexp } = this.host.widgets.variables;
    searchCase.set(caseSensitive);
    searchRegexp.set(regexp);
    searchString.set(text);
  }

  private endEdit(): void {
    if (!this.editing) return;
    this.input = this.editing.before;
    this.editing = undefined;
    this.closeList();
    this.editChanged.emit();
  }

  /** If `not` is undefined, an edited step still keeps or hides, as it did before. */
  private apply(not?: boolean, isText: boolean = false): void {
    const { model, widgets, layout, notices } = this.host;
    const { document } = model.shown.rows;
    const { input } = this;
    this.closeList();
    if (input.text === '') {
      widgets.entry.focus();
      throw new UserError('Type a text or field=value first, to keep or hide it.');
    }
    if (this.editing) {
      const { id, filters } = this.editing.step;
      model.chain.change(id, {
        filters: editedFilters(document, filters, input, { not, isText }),
        isOn: true,
      });
    } else {
      const filters = filtersOfInput(document, input, { isText });
      layout.addStep(not ? negationOf(filters) : filters);
      widgets.variables.searchString.set('');
    }
    widgets.area.text.focus();
    void rememberSearch(input.text).then((problem) => problem && notices.flash(problem));
  }

  private suggest(): void {
    const suggestions = this.suggester.suggestionsFor(
      this.host.model.shown.rows.document,
      this.input,
    );
    this.list.show(suggestions.filter(({ action }) => !this.editing || action !== 'find'));
  }

  private closeList(): void {
    this.list.close();
    this.suggester.forget();
  }

  private complete(text: string): void {
    const { entry, variables } = this.host.widgets;
    variables.searchString.set(text);
    entry.showEnd();
  }

  private take({ text, action, isText }: Suggestion): unknown {
    const isCompletion = text !== this.input.text;
    this.complete(text);
    if (!action) return undefined;
    if (action !== 'find') return this.apply(isCompletion ? undefined : action === 'hide', isText);
    this.closeList();
    return runCommand(this.host, 'findNext');
  }

  private showPlaceholder(): void {
    const { window, widgets } = this.host;
    if (this.input.text !== '') return this.placeholder.hide();
    const background = widgets.entry.cget('background');
    this.placeholder.configure({ background, foreground: toHex(window.colors.quietText) });
    const x = window.style.px(8);
    const room = { x, relwidth: 1, width: -2 * x };
    this.placeholder.place({ in: widgets.entry.path, anchor: 'w', rely: 0.5, ...room });
  }

  /** Each handler returns whether it has used the key. */
  private bindKeys(): void {
    const { list, host } = this;
    const { entry, area } = host.widgets;
    const arrow = (by: number): boolean => {
      if (list.isOpen) list.move(by);
      else if (by > 0 && this.input.text === '') this.suggest();
      this.isRecalling = !list.isOpen;
      return list.isOpen;
    };
    const accept = (): boolean => {
      const { chosen } = list;
      const { isCompound } = interpret(host.model.shown.rows.document, this.input);
      if (!chosen && !this.editing && !isCompound) {
        this.closeList();
        return false;
      }
      // Errors are reported here, so that the key never falls through to the search.
      void (async (): Promise<unknown> =>
        await (chosen ? this.take(chosen) : this.apply()))().catch((error: unknown) =>
        host.window.report(error),
      );
      return true;
    };
    const handlers: Record<string, () => boolean> = {
      Key: () => (this.isRecalling = false),
      Up: () => arrow(-1),
      Down: () => arrow(1),
      Return: accept,
      KP_Enter: accept,
      'Control-Return': () => false,
      'Control-KP_Enter': () => false,
      Tab: () => {
        const isNew = ({ text }: Suggestion): boolean => text !== this.input.text;
        if (list.chosen && !isNew(list.chosen)) return accept();
        const suggestion = list.chosen ?? list.suggestions.find(isNew);
        if (suggestion) this.complete(suggestion.text);
        return !!suggestion;
      },
      Escape: () => {
        // Escape is always consumed here, so that leaving the field does not stop a merge or a report.
        if (this.editing || !list.isOpen) area.text.focus();
        this.endEdit();
        this.closeList();
        return true;
      },
    };
    const { interp } = entry;
    for (const [key, handler] of Object.entries(handlers))
      interp.call(
        'bind',
        BIND_TAG,
        `<${key}>`,
        entry.register(() => (handler() ? BREAK : undefined)),
      );
    interp.call('bindtags', entry.path, [BIND_TAG, ...interp.callForList('bindtags', entry.path)]);
  }
}
