// What can be done with the value that is chosen in the details.
import { prompt } from '../../../../kit';
import { type DetailLine, logOf, numberOf, templateForWildcard } from '../../../../log';
import { filterOf, filterOfValues, requestOf, setTemplates, visibleText } from '../../../../query';
import { UserError } from '../../../../system/errors';
import type { Document } from '../../../../text';
import { copyToClipboard } from '../../../../tk';
import type { FeatureHost } from '../../host';
import { toggleColumn } from '../../model/column-choice';
import { filterForValue } from '../../model/value-filter';

export interface ValueAction {
  readonly name: string;
  readonly label: string;
  /** Tk's names for the action's keys, separated by blanks. */
  readonly keys: string;
  /** Shown while the pointer is on the button. */
  readonly hint: string;
  /** Why the action cannot be used on a line, or undefined if it can. */
  whyDisabled?(line: DetailLine): string | undefined;
  run(line: DetailLine, all: readonly DetailLine[]): unknown;
}

type DetailField = NonNullable<DetailLine['field']>;

const LONGEST_SEARCHED = 500;
const LONGEST_QUOTED = 60;

function valueOf({ field, text }: DetailLine): string {
  return field?.value ?? text;
}

function fieldOf({ field }: DetailLine): DetailField {
  if (field) return field;
  throw new UserError('Choose a line that holds a field first.');
}

function lacksField({ field, wildcard }: DetailLine): string | undefined {
  if (field) return undefined;
  return wildcard
    ? 'Name this <*> first (n), which makes it a field.'
    : 'This line holds no field.';
}

/** Whether xpg derives or reformats the field's value, so that the log's text may not contain it. */
function isDerived({ key }: DetailField, document: Document): boolean {
  if (key === 'source') return !logOf(document).fieldNames.includes(key);
  return ['time', 'level', 'pattern', 'file', 'line'].includes(key);
}

function whyNotFindable(line: DetailLine, document: Document): string | undefined {
  const value = valueOf(line);
  if (line.field && isDerived(line.field, document))
    return `Only the log's own text can be found everywhere. Use Keep to filter by this ${line.field.key}.`;
  if (!(line.field ?? line.wildcard) || value.trim() === '') return 'This line holds no value.';
  return value.length > LONGEST_SEARCHED || /[\p{Cc}\uFFFD]/u.test(value)
    ? 'Only a short line of plain text can be found everywhere.'
    : undefined;
}

async function nameWildcard(
  host: FeatureHost,
  { wildcard, text }: DetailLine,
  all: readonly DetailLine[],
): Promise<void> {
  const { window, model, navigation, notices } = host;
  const { shown } = model;
  const message = `A name for the field that is "${visibleText(text.slice(0, LONGEST_QUOTED))}" in this entry:`;
  const name = (await prompt(window, { name: 'topname', title: 'Name a field', message }))?.trim();
  if (!name || !wildcard) return;
  const template = templateForWildcard(wildcard, name, all);
  const { rows } = shown;
  const line = navigation.currentLine;
  setTemplates(shown.source, [...(requestOf(shown.source).templates ?? []), template]);
  // A single file is not reloaded for a new template, so its rows must be rebuilt here.
  if (shown.rows === rows) shown.setColumns(shown.columns);
  notices.flash(`${name} is a field now.`);
  if (line !== undefined) await navigation.goToLine(line, 'centre');
}

/** The first two actions filter. The others are offered only by a layout that shows entries. */
export function valueActions(host: FeatureHost): ValueAction[] {
  const { model, layout, window, notices } = host;
  const { chain, plottedField } = model;
  const filterBy =
    (hide: boolean) =>
    (line: DetailLine): unknown => {
      const { key, value } = fieldOf(line);
      // The two differ for an empty value: `filterOfValues` also takes the entries that lack the field.
      const filter = layout.showsEntries
        ? filterOfValues({ key, values: [value], hide })
        : filterOf({ kind: 'field', key, operator: '=', value, caseSensitive: false }, hide);
      return layout.addStep([filter]);
    };
  const actions: ValueAction[] = [
    {
      name: 'buttSHOW',
      label: layout.wording.keepValue,
      keys: 'Return KP_Enter',
      hint: 'Keep the entries with this value  (Return)',
      whyDisabled: lacksField,
      run: filterBy(false),
    },
    {
      name: 'buttHIDE',
      label: layout.wording.hideValue,
      keys: 'Delete KP_Delete',
      hint: 'Hide the entries with this value  (Delete)',
      whyDisabled: lacksField,
      run: filterBy(true),
    },
    {
      name: 'buttCOLUMN',
      label: 'Column',
      keys: 'Key-c',
      hint: 'Add or remove its column  (c)',
      whyDisabled: lacksField,
      run: (line) => toggleColumn(model.shown, fieldOf(line).key),
    },
    {
      name: 'buttEVERYWHERE',
      label: 'Find everywhere',
      keys: 'Key-f',
      hint: 'Show all the entries that hold it, in any source  (f)',
      whyDisabled: (line) => whyNotFindable(line, model.shown.rows.document),
      run: (line) =>
        layout.addStep([filterForValue(valueOf(line))], {
          after: chain.steps.map((step) => ({ ...step, isOn: false })),
        }),
    },
    {
      name: 'buttPLOT',
      label: 'Plot',
      keys: 'Key-v',
      hint: 'Plot it on the timeline, or stop  (v)',
      whyDisabled: (line) =>
        Number.isNaN(numberOf(valueOf(line))) ? 'Only a number can be plotted.' : lacksField(line),
      run(line): void {
        const { key } = fieldOf(line);
        plottedField.choose(plottedField.key === key ? undefined : key);
      },
    },
    {
      name: 'buttNAME',
      label: 'Name',
      keys: 'Key-n',
      hint: 'Make this <*> a field  (n)',
      whyDisabled: ({ wildcard }) =>
        wildcard ? undefined : "Choose one of the pattern's <*> first.",
      run: (line, all) => nameWildcard(host, line, all),
    },
    {
      name: 'buttCOPY',
      label: 'Copy',
      keys: 'Control-c',
      hint: 'Copy the value  (Ctrl+C)',
      run(line): void {
        copyToClipboard(window.app.root, valueOf(line));
        notices.flash('The value has been copied.');
      },
    },
  ];
  return layout.showsEntries ? actions : actions.slice(0, 2);
}
