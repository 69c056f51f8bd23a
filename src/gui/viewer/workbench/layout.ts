// One window for a whole incident: filters change it in place, and panels lie around the text.
import { type Frame, pack } from '../../../tk';
import { MainArea } from '../frames/main-area';
import type { Layout, LayoutHost, Panel } from '../host';
import type { Chain } from '../model/chain';
import { SidePanel } from './side-panel';
import { Toolbar } from './toolbar';
import { WORKBENCH_WORDING, submenuOf } from './wording';

export function workbenchLayout({ window, model, variables, initial }: LayoutHost): Layout {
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
      // A frame keeps its size when its last child goes.
      holder.configure({ height: 1 });
    };
  }

  return {
    widgets: { variables, area, entry: toolbar.entry, menu: toolbar.menu },
    wording: WORKBENCH_WORDING,
    editsFilters: true,
    submenuOf,
    addStep(filters, options): Chain {
      chain.add(filters, options);
      return chain;
    },
    showWholeLog: () => chain.set(chain.steps.map((step) => ({ ...step, isOn: false }))),
    showLineCount: (count, isFinal) => toolbar.showLineCount(count, isFinal),
    showHosts: (summary) => toolbar.showHosts(summary),
    arrange(panels, commands): void {
      toolbar.addButtons(commands);
      const [above, below] = (['top', 'bottom'] as const).map((edge) => {
        const frame = root.frame(edge === 'top' ? 'fRabove' : 'fRbelow');
        pack({ side: edge, fill: 'x', before: area.frame.path }, frame);
        return frame;
      });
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
