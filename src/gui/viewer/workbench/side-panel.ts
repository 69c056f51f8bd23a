// The panel beside the text, which shows one tab at a time and can be resized and closed.
import { type AppWindow, toHex } from '../../../kit';
import { type Frame, type Label, pack } from '../../../tk';
import type { MainArea } from '../frames/main-area';
import type { Command, Panel } from '../host';
import { addCloseCross } from '../panel-parts';
import type { ViewState } from '../view-state';

const USUAL_WIDTH = 380;
const LEAST_WIDTH = 240;
const SASH_WIDTH = 5;
const WIDTH_STEP = 60;
/** The panel's share of the window's width: at most, and by default. */
const LARGEST_SHARE = 0.7;
const USUAL_SHARE = 0.38;

export class SidePanel {
  private readonly frame: Frame;
  private readonly sash: Frame;
  private readonly heading: Frame;
  private readonly body: Frame;
  private readonly tabs = new Map<Panel, { label: Label; line: Frame }>();
  private last?: Panel;
  /** The width that the user chose, if any, in pixels at 96 dpi. */
  private width?: number;

  constructor(
    private readonly window: AppWindow,
    private readonly area: MainArea,
    private readonly initial: ViewState,
  ) {
    const { root } = window.app;
    this.width = initial.panelWidth;
    this.frame = root.frame('fRside');
    this.sash = this.frame.frame('sash', { width: SASH_WIDTH, cursor: 'sb_h_double_arrow' });
    this.heading = this.frame.frame('tabs');
    this.body = this.frame.frame('body');
    pack({ side: 'left', fill: 'y' }, this.sash);
    pack({ side: 'top', fill: 'x' }, this.heading);
    pack({ side: 'top', fill: 'both', expand: true }, this.body);
    root.interp.call('pack', 'propagate', this.frame.path, '0');
    addCloseCross(window, this.heading, () => this.toggle());
    this.sash.bind('<B1-Motion>', ({ x }) => this.widen(-x / window.style.scale));
    root.bind('<Configure>', ({ widget }) => widget === root.path && this.fit());
    window.restyled.listen(() => this.paint());
  }

  get saved(): Partial<ViewState> {
    return { panel: this.current?.id ?? 'off', panelWidth: this.width };
  }

  get commands(): Command[] {
    const menu = 'View/layout';
    return [
      { label: 'Side panel', menu, keys: ['F9'], tool: 'Panel', run: () => this.toggle() },
      { label: 'Next tab of the panel', menu, keys: ['F6'], run: () => this.next() },
      { label: 'Wider panel', menu, keys: ['F7'], run: () => this.widen(WIDTH_STEP) },
      { label: 'Narrower panel', menu, keys: ['F8'], run: () => this.widen(-WIDTH_STEP) },
    ];
  }

  private get current(): Panel | undefined {
    return [...this.tabs.keys()].find(({ isOn }) => isOn.get());
  }

  addTab(panel: Panel): void {
    const tab = this.heading.frame(panel.id);
    const { small: font } = this.window.style.fonts;
    const label = tab.label('label', {
      text: panel.title,
      font,
      padx: 5,
      pady: 5,
      cursor: 'hand2',
    });
    const line = tab.frame('line', { height: 2 });
    pack({ side: 'top', fill: 'x' }, label, line);
    pack({ side: 'left' }, tab);
    label.bind('<Button-1>', () => panel.isOn.set(true));
    this.tabs.set(panel, { label, line });
    const isChosen = panel.id === this.initial.panel;
    if (panel.isOn.get() !== isChosen) panel.isOn.set(isChosen);
  }

  place(panel: Panel): (isShown: boolean) => void {
    const holder = this.body.frame(panel.id);
    pack({ fill: 'both', expand: true }, panel.build(holder));
    return (isShown) => {
      if (isShown) {
        this.last = panel;
        for (const other of this.tabs.keys())
          if (other !== panel && other.isOn.get()) other.isOn.set(false);
        pack({ fill: 'both', expand: true }, holder);
      } else holder.hide();
      if (!this.current) this.frame.hide();
      else pack({ side: 'right', fill: 'y', before: this.area.frame.path }, this.frame);
      this.fit();
      this.paint();
      this.window.session.touch();
    };
  }

  private toggle(): void {
    const { current } = this;
    (current ?? this.last ?? [...this.tabs.keys()][0]).isOn.set(!current);
  }

  private next(): void {
    const panels = [...this.tabs.keys()];
    panels[(panels.findIndex((each) => each === this.current) + 1) % panels.length].isOn.set(true);
  }

  private widen(change: number): void {
    this.width = Math.max(
      LEAST_WIDTH,
      Math.round(this.frame.measure('width') / this.window.style.scale + change),
    );
    this.fit();
    this.window.session.touch();
  }

  private fit(): void {
    const { scale } = this.window.style;
    const room = this.window.app.root.measure('width');
    const wanted = this.width
      ? this.width * scale
      : Math.min(USUAL_WIDTH * scale, USUAL_SHARE * room);
    this.frame.configure({
      width: Math.round(Math.max(LEAST_WIDTH * scale, Math.min(wanted, LARGEST_SHARE * room))),
    });
  }

  private paint(): void {
    const { colors } = this.window;
    for (const [{ isOn }, { label, line }] of this.tabs) {
      label.configure({ foreground: toHex(isOn.get() ? colors.text : colors.quietText) });
      line.configure({ background: toHex(isOn.get() ? colors.accent : colors.background) });
    }
  }
}
