// Strings that keep a colour of their own, in every window on a file.
import { UserError } from '../../../system/errors';
import { Signal } from '../../../system/signal';
import type { SearchTerm } from '../../../text';
import { typedTerm } from '../frames/variables';
import type { Contribution, FeatureHost } from '../host';
import { selectedString } from '../model/selected-string';
import { KEPT_COLOR_COUNT, keptTag } from '../pane/tag-styles';

interface Coloured {
  /** A term's index is the number of its colour. */
  readonly terms: (SearchTerm | undefined)[];
  readonly changed: Signal;
}

function createColoured(): Coloured {
  return { terms: [], changed: new Signal() };
}

export function colours({ model, file, view, widgets, layout, closed }: FeatureHost): Contribution {
  const { terms, changed } = file.shared(createColoured);

  /** Gives a string the first free colour, or removes the colour that it has. */
  function toggle(term: SearchTerm): void {
    const index = terms.findIndex((kept) => kept?.text === term.text);
    const free = [...terms, undefined].indexOf(undefined);
    if (index < 0 && free >= KEPT_COLOR_COUNT)
      throw new UserError(`All ${KEPT_COLOR_COUNT} colours are in use. Remove some first.`);
    terms[index < 0 ? free : index] = index < 0 ? term : undefined;
    changed.emit();
  }

  function removeAll(): void {
    terms.length = 0;
    changed.emit();
  }

  const typed = (): SearchTerm => typedTerm(widgets.variables, layout.wording.nothingToColour);
  changed.listenUntil(closed, () => view.redraw());
  return {
    commands: [
      {
        label: 'Colour this string',
        menu: 'Edit/colour',
        keys: ['Ctrl+K'],
        run: () => toggle(typed()),
      },
      { label: 'Remove string colours', menu: 'Edit/colour', keys: ['Ctrl+U'], run: removeAll },
    ],
    onSelection: [
      {
        label: 'Colour',
        run: () => toggle({ text: selectedString(model), syntax: 'literal', caseSensitive: false }),
      },
    ],
    highlights: () => ({
      tints: terms.flatMap((term, index) => (term ? [{ term, tag: keptTag(index) }] : [])),
    }),
  };
}
