// One window for a whole incident: filters change it in place, and panels lie around the text.
import type { AppWindow } from '../../../kit';
import { type Frame, pack } from '../../../tk';
import { MainArea } from '../frames/main-area';
import type { WindowLayout, LayoutHost, Panel } from '../host';
import type { Chain } from '../model/chain';
import { SidePanel } from './side-panel';
import { Toolbar } from './toolbar';
import { WORKBENCH_WORDING, submenuOf } from './wording';

const ROWS_KEPT = 12;
/** The bars, the timeline and a few lines of details take this many pixels at 96 dpi. */
const HEIGHT_AROUND_ROWS = 410;

/** Makes the text request up to ROWS_KEPT rows, so that the panel below cannot squeeze it in a short window. */
function keepRows({ app, style, restyled }: AppWindow, { text }: MainArea): void {
  function fit(): void {
    const room = app.root.measure('height') - style.px(HEIGHT_AROUND_ROWS);
    const rows = Math.floor(room / app.fonts.lineHeight(style.fonts.text));
    text.configure({ height: Math.max(1, Math.min(ROWS_KEPT, rows)) });
  }
  app.root.bind('<Configure>', ({ widget }) => widget === app.root.path && fit());
  restyled.listen(fit);
  fit();
}

export function workbenchLayout({ window, model, variables, initial }: LayoutHost): WindowLayout {
  const { chain } = model;
  const { root } = window.app;
  const toolbar = new Toolbar(window, variables);
  const area = new MainArea(window);
  const side = new SidePanel(window, area, initial);
  const holders = new Map<Panel, Frame>();

  function place(panel: Panel): (isShown: boolean) => void {
    if (panel.side === 'tab') return side.place(panel);
    const holder = holders.get(panel) as Frame;
    const widget = panel.build(holder);
    return (isShown) => {
      if (isShown) return pack({ fill: 'x' }, widget);
      widget.hide();
      // A Tk frame keeps its size when its last child is unpacked.
      holder.configure({ height: 1 });
    };
  }

  return {
    widgets: { variables, area, entry: toolbar.entry, menu: toolbar.menu },
    wording: WORKBENCH_WORDING,
    editsFilters: true,
    submenuOf,
    holdsTabs: true,
    hasPanelControls: true,
    showsEntries: true,
    listsSources: true,
    keepsTimeline: true,
    addStep(filters, options): Chain {
      chain.add(filters, options);
      return chain;
    },
    showWholeLog: () => chain.set(chain.steps.map((step) => ({ ...step, isOn: false }))),
    hasContextMenu: true,
    savesTables: true,
    showLineCount: (count, isFinal) => toolbar.showLineCount(count, isFinal),
    showHosts: (summary) => toolbar.showHosts(summary),
    arrange(panels, commands): void {
      toolbar.addButtons(commands);
      const [above, below] = (['top', 'bottom'] as const).map((edge) => {
        const frame = root.frame(edge === 'top' ? 'fRabove' : 'fRbelow');
        pack({ side: edge, fill: 'x', before: area.frame.path }, frame);
        return frame;
      });
      pack({ side: 'top', before: below.path }, area.frame);
      keepRows(window, area);
      for (const panel of panels.toSorted((a, b) => (a.order ?? 0) - (b.order ?? 0))) {
        if (panel.side === 'tab') side.addTab(panel);
        else {
          holders.set(panel, (panel.side === 'above' ? above : below).frame(panel.id));
          pack({ side: 'top', fill: 'x' }, holders.get(panel) as Frame);
        }
      }
    },
    place,
    commands: side.commands,
    start: () => area.text.focus(),
    saved: () => ({ workbench: true, ...side.saved }),
  };
}
