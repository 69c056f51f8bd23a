// A log may have several layouts. Each line is read by the first that accepts it, in a fixed order, so that
// the answer never depends on which lines a thread has seen before.
import type { FieldList } from '../line/field-list';
import type { Layout, Parser, Workspace } from './syntax';

export class ParserChoice {
  /** The parser that took the last line, or else the first. */
  parser: Parser;

  private readonly parsers: Parser[];
  private readonly fields: FieldList;

  constructor(
    private readonly layouts: readonly Layout[],
    private readonly workspace: Workspace,
  ) {
    this.parser = workspace.parserFor(layouts[0], workspace);
    this.parsers = [this.parser];
    this.fields = workspace.fields;
  }

  /** Returns whether the line starts an entry. */
  read(start: number, end: number): boolean {
    const { parsers, fields, layouts, workspace } = this;
    const { count } = fields;
    for (let index = 0; index < layouts.length; index++) {
      const parser = (parsers[index] ??= workspace.parserFor(layouts[index], workspace));
      parser.firstField = count;
      const isStart = parser.read(start, end);
      if (isStart || parser.ownsLine) {
        if (this.parser !== parser) this.parser = parser;
        return isStart;
      }
      fields.cutAt(count);
      // An indented line seldom starts an entry, so the strict layouts are not tried on it.
      if (layouts[index + 1]?.isStrict && parser.bytes[start] <= 0x20) break;
    }
    this.parser = parsers[0];
    return false;
  }
}
