import { expect, test } from 'vitest';
import { FlatLayout } from '../../src/gui/viewer/pane/flat-layout';
import { Viewport } from '../../src/gui/viewer/pane/viewport';
import { WrappedLayout } from '../../src/gui/viewer/pane/wrapped-layout';
import { FileRows } from '../../src/query';
import { numberedLines } from '../support/files';
import { idle, withDocument } from '../support/reference';

const ruler = {
  columnWidth: 10,
  widthOf: (point) => (point === 0x301 ? 0 : point > 0x3000 ? 20 : 10),
  isUniform: (text) => /^[ -~]*$/.test(text),
};

/** Ten columns wide, and five and a half lines tall. */
function withView(text, Layout, use) {
  return withDocument(text, 4096, async (document) => {
    const rows = new FileRows(document);
    await idle(rows);
    const layout = new Layout(rows, ruler, 100);
    const viewport = new Viewport(layout, 55, 10);
    const page = (column = 0) =>
      viewport.lines
        .map((line) => layout.screenLine(line, column))
        .map(({ glyphs, drawn }) => glyphs.text.slice(...drawn));
    use({ viewport, page, layout, at: (line) => ({ row: rows.keyFromLine(line - 1), at: 0 }) });
    rows.close();
  });
}

test('a page is the height less two lines, and the ends hold', () =>
  withView(numberedLines(100), FlatLayout, ({ viewport, page }) => {
    const top = () => [page()[0], viewport.offset];
    viewport.scrollPages(1);
    expect(top()).toEqual(['row 4', 5]);
    viewport.scrollPages(-2);
    expect(top()).toEqual(['row 1', 0]);
    viewport.scrollLines(1000);
    expect([...top(), viewport.isAtEnd]).toEqual(['row 96', 5, true]);
  }));

test('a line that is near comes to the edge, and one that is far to the middle', () =>
  withView(numberedLines(100), FlatLayout, ({ viewport, page, at }) => {
    viewport.see(at(3));
    expect(page()[0]).toBe('row 1');
    viewport.see(at(7));
    expect(page().at(-1)).toBe('row 7');
    viewport.see(at(50));
    expect(page()[3]).toBe('row 50');
  }));

test('wrapping counts pixels, and never parts a character', () =>
  withView(
    '0123456789ab\n中文中文中文\n123456789\0x\n012345678e\u0301x\n',
    WrappedLayout,
    ({ viewport, page }) => {
      expect(page()).toEqual(['0123456789', 'ab', '中文中文中', '文', '123456789', '^@x']);
      viewport.toEnd();
      expect(page().slice(-2)).toEqual(['012345678e\u0301', 'x']);
    },
  ));

test('a wrapped row of many stretches is the same walked down and walked up', () => {
  const text = 'é中x'.repeat(9000);
  return withView(text, WrappedLayout, ({ layout }) => {
    const down = [];
    const up = [];
    for (let line = layout.first(); line; line = layout.next(line)) down.push(line);
    for (let line = layout.last(); line; line = layout.previous(line)) up.unshift(line);
    expect(up).toEqual(down);
    expect(
      down
        .map((line) => layout.screenLine(line))
        .map(({ glyphs, drawn }) => glyphs.text.slice(...drawn))
        .join(''),
    ).toBe(text);
  });
});

test.each([50, 100_000])('a hit after %d tabs and letters is scrolled into view', (count) =>
  withView(`${'a\t'.repeat(count / 2)}HIT${'b'.repeat(50)}`, FlatLayout, ({ layout, page }) => {
    const column = layout.columnShowing(
      { from: { row: 0, at: count }, to: { row: 0, at: count + 3 } },
      0,
    );
    expect(page(column)[0].slice(0, 10)).toContain('HIT');
  }),
);
