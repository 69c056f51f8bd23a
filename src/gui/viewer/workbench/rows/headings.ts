// The column headings above the text. A heading's × removes its column, + adds one, and dragging the line
// after a column sets its width.
import { toHex } from '../../../../kit';
import { logOf } from '../../../../log';
import { THE_REST } from '../../../../query';
import { printable } from '../../../../system/file-names';
import { type MenuItem, pack } from '../../../../tk';
import { type Contribution, type FeatureHost, runCommand } from '../../host';
import { toggleColumn } from '../../model/column-choice';

const MOST_FIELDS_OFFERED = 24;
const PADDING = 3;
/** How near to a column's edge, in pixels at 96 dpi, the pointer can drag it. */
const GRIP = 4;
const NARROWEST_COLUMN = 3;
const FURTHER_FIELDS: readonly string[] = ['source', 'exception', THE_REST];

/** The line after a column. `start` is where that column starts, in characters. */
interface Edge {
  readonly name: string;
  readonly start: number;
  readonly x: number;
}

function titleOf(name: string): string {
  return name === THE_REST ? 'other fields' : printable(name);
}

export function headings(host: FeatureHost): Contribution {
  const { model, view, window, widgets } = host;
  const { shown } = model;
  const { app, style } = window;
  const { area } = widgets;
  const font = style.fonts.small;
  const padding = style.px(PADDING);
  const bar = area.frame.frame('headings');
  const canvas = bar.canvas('names', { width: 1, height: 1, highlightthickness: 0 });
  const plus = bar.label('add', { text: '+', font, padx: 3 * padding, cursor: 'hand2' });
  const menu = app.root.menu('fieldsmenu', { font, tearoff: false });
  let crosses: { name: string; from: number; to: number }[] = [];
  let edges: Edge[] = [];
  let dragged: Edge | undefined;
  let drawn = '';

  function menuItems(): MenuItem[] {
    const names = shown.columns ?? [];
    const headed = shown.rows.headings?.map(({ name }) => name) ?? [];
    const known = logOf(shown.rows.document).fieldNames.slice(0, MOST_FIELDS_OFFERED);
    return [
      ...[...new Set([...known, ...FURTHER_FIELDS])]
        .filter((name) => !names.includes(name))
        .map((name) => ({
          label: titleOf(name),
          run: () => toggleColumn(shown, name),
        })),
      ...names
        .filter((name) => !headed.includes(name))
        .map((name) => ({
          label: `Remove ${titleOf(name)} (empty)`,
          run: () => toggleColumn(shown, name),
        })),
      { label: 'Any field, in any order...', run: () => runCommand(host, 'chooseColumns') },
    ];
  }

  function draw(): void {
    const { colors } = window;
    // The other fields follow a message wherever it ends, so their heading stands at the far right.
    const runsOn = shown.columns?.includes('message') && !shown.chosenWidths.has('message');
    const farRight =
      area.text.measure('width') -
      app.fonts.measure(font, `${titleOf(THE_REST)} × + + +`) -
      8 * padding;
    const columns = shown.rows.headings?.map(({ name, start, width }) => ({
      name,
      start,
      edge: view.xOfColumn(start + width + 1),
      title: name === 'time' && shown.since !== undefined ? 'time since' : titleOf(name),
      x: Math.max(view.xOfColumn(start), name === THE_REST && runsOn ? farRight : -Infinity),
    }));
    const state = JSON.stringify([columns, colors]);
    if (state === drawn) return;
    drawn = state;
    if (!columns) return bar.hide();
    pack({ side: 'top', fill: 'x', before: area.text.path }, bar);
    const [background, quiet] = [colors.background, colors.quietText].map(toHex);
    const height = app.fonts.lineHeight(font) + 2 * padding;
    canvas.configure({ background, height });
    plus.configure({ background, foreground: toHex(colors.accent) });
    canvas.clear();
    crosses = columns.map(({ name, title, x, edge }) => {
      const write = (text: string, left: number, fill: string): number =>
        canvas.boxOf(canvas.create({ kind: 'text', text, font, fill, x: left, y: padding }, ''))
          .right;
      let fitting = title;
      while (
        fitting.length > 1 &&
        x + app.fonts.measure(font, `${fitting}×`) > edge &&
        shown.chosenWidths.has(name)
      )
        fitting = fitting.slice(0, -1);
      const from = write(fitting, x, toHex(colors.text));
      return { name, from, to: write('×', from + padding, quiet) + padding };
    });
    edges = columns
      .filter(({ name }) => name !== THE_REST)
      .map(({ name, start, edge }) => ({ name, start, x: edge }));
    for (const { x } of edges)
      canvas.createRectangle(
        { left: x, right: x + 1, top: padding, bottom: height - padding },
        toHex(colors.scrollThumb),
        'edge',
      );
  }

  const crossAt = (x: number): string | undefined =>
    crosses.find(({ from, to }) => x >= from && x <= to)?.name;

  const edgeAt = (x: number): Edge | undefined =>
    edges.find((edge) => Math.abs(edge.x - x) <= style.px(GRIP));

  /** With no width, the column fits its values again. */
  function resize(name: string, width?: number): void {
    if (width === undefined) shown.chosenWidths.delete(name);
    else shown.chosenWidths.set(name, Math.max(NARROWEST_COLUMN, width));
    view.redraw();
  }

  pack({ side: 'right', fill: 'y' }, plus);
  pack({ side: 'left', fill: 'both', expand: true }, canvas);
  canvas.bind('<Motion>', ({ x }) =>
    canvas.configure({ cursor: edgeAt(x) ? 'sb_h_double_arrow' : crossAt(x) ? 'hand2' : '' }),
  );
  canvas.bind('<Button-1>', ({ x }) => {
    dragged = edgeAt(x);
    const name = dragged ? undefined : crossAt(x);
    if (name !== undefined) toggleColumn(shown, name);
  });
  canvas.bind(
    '<B1-Motion>',
    ({ x }) => dragged && resize(dragged.name, view.columnAtX(x) - dragged.start - 1),
  );
  canvas.bind('<Double-Button-1>', ({ x }) => {
    dragged = edgeAt(x);
    if (dragged) resize(dragged.name);
  });
  plus.bind('<ButtonRelease-1>', () => {
    menu.replaceItems(menuItems());
    menu.popUp(plus.measure('rootx'), plus.measure('rooty') + plus.measure('height'));
  });
  view.drawn.listen(draw);
  window.restyled.listen(draw);
  return {};
}
