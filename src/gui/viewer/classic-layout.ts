// The original's window: three bars above the text, and a new window for each step.
import { pack } from '../../tk';
import { MainArea } from './frames/main-area';
import { OptionsBar } from './frames/options-bar';
import { SearchBar } from './frames/search-bar';
import { buildTopBar } from './frames/top-bar';
import type { WindowLayout, LayoutHost } from './host';
import { Chain } from './model/chain';
import { CLASSIC_WORDING } from './wording';

export function classicLayout(host: LayoutHost): WindowLayout {
  const { window, model, file, variables, press, openWindow } = host;
  buildTopBar(window, file.names.label, press);
  const searchBar = new SearchBar(window, variables, press);
  const optionsBar = new OptionsBar(window, variables, press);
  const area = new MainArea(window);
  return {
    widgets: { variables, area, entry: searchBar.entry, menu: optionsBar.menu },
    wording: CLASSIC_WORDING,
    addStep(filters, options): Chain {
      const chain = new Chain(model.chain.steps);
      chain.add(filters, options);
      openWindow(chain);
      return chain;
    },
    showWholeLog: () => openWindow(new Chain()),
    showLineCount: (count, isFinal) => searchBar.showLineCount(count, isFinal),
    toggleOptions: () => optionsBar.toggle(searchBar.frame),
    place(panel): (isShown: boolean) => void {
      const widget = panel.build(window.app.root);
      // The text keeps the whole width, so what would be beside it goes below.
      const side = panel.side === 'above' ? 'top' : 'bottom';
      return (isShown) =>
        isShown ? pack({ side, fill: 'x', before: area.frame.path }, widget) : widget.hide();
    },
  };
}
