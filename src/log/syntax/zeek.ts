// Zeek's logs: cells in the order of a `#fields` line, with no quoting. The lines above that one
// give the separator, and the marks for a value that is unset or empty.
import { counted } from '../../system/numbers';
import { BACKSLASH, HASH, find } from '../line/ascii';
import { voteOnKeys } from './keyed/key-vote';
import { type KeyedLayout, KeyedParser, revised } from './keyed/keyed-parser';
import { replaceValue } from './keyed/values';
import type { Syntax } from './syntax';

interface ZeekLayout extends KeyedLayout {
  readonly separator: string;
  readonly names: readonly string[];
  readonly unset: string;
  readonly empty: string;
}

const FIELDS = /^#fields([^\w ])/;

/** Zeek doubles a backslash, and writes any other odd byte by its code. */
function unescapeBytes(latin1: string): string {
  const bytes = latin1.replace(/\\(?:\\|x([\da-f]{2}))/gi, (_, code?: string) =>
    code ? String.fromCharCode(parseInt(code, 16)) : '\\',
  );
  return Buffer.from(bytes, 'latin1').toString();
}

class ZeekParser extends KeyedParser<ZeekLayout> {
  private readonly separator: number = this.layout.separator.charCodeAt(0);
  private readonly unset: Buffer = Buffer.from(this.layout.unset);
  private readonly empty: Buffer = Buffer.from(this.layout.empty);

  protected startsEntry(): boolean {
    const { bytes, start, end } = this;
    this.ownsLine = bytes[start] === HASH;
    return !this.ownsLine && find(bytes, this.separator, start, end) < end;
  }

  /** An unset cell is no field, and the last cell takes the rest of the line. */
  protected list(): boolean {
    const { bytes, fields, separator, end } = this;
    const { names } = this.layout;
    for (let column = 0, start = this.start; column < names.length && start <= end; column++) {
      const isLast = column + 1 === names.length;
      let isEscaped = false;
      let at = start;
      for (; at < end && (isLast || bytes[at] !== separator); at++)
        isEscaped ||= bytes[at] === BACKSLASH;
      if (!this.isMark(this.unset, start, at))
        fields.addNamed(names[column], start, this.isMark(this.empty, start, at) ? start : at);
      if (isEscaped) {
        const text = unescapeBytes(bytes.toString('latin1', start, at));
        replaceValue(fields, fields.count - 1, text, this.workspace.scratch);
      }
      start = at + 1;
    }
    return true;
  }

  private isMark(mark: Buffer, start: number, end: number): boolean {
    if (mark.length !== end - start) return false;
    for (let at = start; at < end; at++) if (this.bytes[at] !== mark[at - start]) return false;
    return true;
  }
}

function columnsIn(line: string): Pick<ZeekLayout, 'separator' | 'names'> | undefined {
  const separator = FIELDS.exec(line)?.[1];
  return separator ? { separator, names: line.split(separator).slice(1) } : undefined;
}

export const zeek: Syntax<ZeekLayout> = {
  name: 'zeek',
  detect({ head }) {
    const lines = head.lines.filter((line) => line[0] === HASH).map(String);
    const columns = lines.map(columnsIn).find(Boolean);
    if (!columns || columns.names.length < 2) return undefined;
    const setting = (name: string): string | undefined =>
      lines.find((line) => line.startsWith(name + columns.separator))?.slice(name.length + 1);
    const found = voteOnKeys(head, {
      syntax: 'zeek',
      ...columns,
      unset: setting('#unset_field') ?? '-',
      empty: setting('#empty_field') ?? '(empty)',
    });
    return {
      ...found,
      evidence: `A #fields line names ${counted(columns.names.length, 'column', 'columns')}.`,
    };
  },
  directives: {
    mark: '#',
    read(line, layout) {
      const columns = columnsIn(line);
      return columns ? { layout: revised(layout, columns) } : {};
    },
  },
  parser: (layout, workspace) => new ZeekParser(layout, workspace),
};
