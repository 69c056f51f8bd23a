import { type AppWindow, PACK_LEFT, PACK_ROW, PACK_STRETCHED } from '../../../kit';
import { type Entry, type Frame, type Label, pack } from '../../../tk';
import type { Press } from './buttons';
import type { Variables } from './variables';

const labels = {
  search: 'Search(again)',
  string: 'for string:',
  showAllMatches: 'ShowAllMatches = SAM',
  plusMinus: '+ / -',
  lines: 'Lines',
} as const;

const CONTEXT_CHOICES = [0, 1, 2, 3, 4, 5, 6, 8, 10, 15, 25];

export class SearchBar {
  readonly frame: Frame;
  readonly entry: Entry;
  private readonly lines: Label;
  private shownCount = '';

  constructor(window: AppWindow, variables: Variables, press: Press) {
    const { app, style } = window;
    const bar = (this.frame = app.root.frame('fRsearch'));
    const label = (name: string, text: string): Label =>
      bar.label(name, { ...style.smallLabel, text });
    const search = bar.button('buttSEARCH', {
      ...style.button,
      text: labels.search,
      command: () => press('buttSEARCH'),
    });
    const forString = label('labSTR', labels.string);
    this.entry = bar.entry('entSTR', {
      ...style.entry,
      width: 10,
      textvariable: variables.searchString,
    });
    const extract = bar.button('buttGETmatches', {
      ...style.button,
      text: labels.showAllMatches,
      command: () => press('buttGETmatches'),
    });
    const plusMinus = label('labPLUSMINUS', labels.plusMinus);
    const context = bar.optionMenu('optbuttPLUSMINUS', variables.context, CONTEXT_CHOICES);
    context.configure({ font: style.smallButton.font, pady: style.button.pady });
    window.restyle(context);
    this.lines = label('labLINES', labels.lines);
    pack(PACK_ROW, bar);
    pack(PACK_LEFT, search, forString);
    pack(PACK_STRETCHED, this.entry);
    pack(PACK_LEFT, extract, plusMinus, context, this.lines);
  }

  showLineCount(count: number, isFinal: boolean): void {
    const text = `${labels.lines}, of ${count}${isFinal ? '' : '+'}`;
    if (text !== this.shownCount) this.lines.configure({ text });
    this.shownCount = text;
  }
}
