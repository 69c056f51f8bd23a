// The options of each widget class, so that a wrong name or value is a compile error.
import type { Variable } from './variable';

export type Relief = 'flat' | 'raised' | 'sunken' | 'ridge' | 'groove' | 'solid';
export type Anchor = 'n' | 'ne' | 'e' | 'se' | 's' | 'sw' | 'w' | 'nw' | 'center';
export type Side = 'left' | 'right' | 'top' | 'bottom';
type State = 'normal' | 'disabled';
type Orient = 'horizontal' | 'vertical';

export interface FrameOptions {
  background?: string;
  borderwidth?: number;
  relief?: Relief;
  cursor?: string;
  highlightthickness?: number;
  highlightbackground?: string;
  highlightcolor?: string;
  width?: number;
  height?: number;
}

interface FontOptions extends FrameOptions {
  font?: string;
  foreground?: string;
}

export interface LabelOptions extends FontOptions {
  text?: string;
  anchor?: Anchor;
  justify?: 'left' | 'center' | 'right';
  padx?: number;
  pady?: number;
  wraplength?: number;
  /** The index of the underlined mnemonic letter. */
  underline?: number;
  activebackground?: string;
  activeforeground?: string;
}

export interface ButtonOptions extends LabelOptions {
  command?: () => unknown;
  state?: State;
}

export interface CheckbuttonOptions extends ButtonOptions {
  variable?: Variable<boolean>;
  selectcolor?: string;
}

export interface RadiobuttonOptions extends ButtonOptions {
  variable?: Variable<string>;
  value?: string;
  selectcolor?: string;
}

interface SelectableOptions extends FontOptions {
  state?: State;
  exportselection?: boolean;
}

export interface EntryOptions extends SelectableOptions {
  textvariable?: Variable<string>;
  insertbackground?: string;
}

export interface ListboxOptions extends SelectableOptions {
  activestyle?: 'none' | 'dotbox' | 'underline';
}

export interface TextOptions extends SelectableOptions {
  wrap?: 'none' | 'char' | 'word';
  takefocus?: boolean;
  inactiveselectbackground?: string;
  tabs?: readonly number[];
  tabstyle?: 'tabular' | 'wordprocessor';
}

export interface TagOptions {
  background?: string;
  foreground?: string;
  font?: string;
  borderwidth?: number;
  relief?: Relief;
  underline?: boolean;
  overstrike?: boolean;
  elide?: boolean;
  spacing1?: number;
  spacing2?: number;
  spacing3?: number;
  lmargin1?: number;
  lmargin2?: number;
  rmargin?: number;
}

export type ScrollRequest =
  [action: 'moveto', fraction: string] | [action: 'scroll', count: string, unit: 'units' | 'pages'];

export interface ScrollbarOptions extends FrameOptions {
  orient?: Orient;
  command?: (...request: ScrollRequest) => unknown;
}

export interface ScaleOptions extends FontOptions {
  orient?: Orient;
  from?: number;
  to?: number;
  length?: number;
  showvalue?: boolean;
  troughcolor?: string;
  variable?: Variable<number>;
}

export interface MenuOptions extends FontOptions {
  tearoff?: boolean;
  postcommand?: () => unknown;
}

export interface MenuItemOptions {
  label?: string;
  accelerator?: string;
  command?: () => unknown;
  variable?: Variable<boolean> | Variable<string>;
  value?: string;
  menu?: string;
  state?: State;
  /** The index of the underlined mnemonic letter. */
  underline?: number;
}

export interface MenubuttonOptions extends LabelOptions {
  menu?: string;
}

export interface PackOptions {
  side?: Side;
  anchor?: Anchor;
  fill?: 'none' | 'x' | 'y' | 'both';
  expand?: boolean;
  padx?: number;
  pady?: number;
  /** The path of the widget to pack after. */
  after?: string;
  before?: string;
  /** The path of the widget to pack into. The default is the parent. */
  in?: string;
}

export interface PlaceOptions {
  /** The path of the widget that the position is relative to. */
  in?: string;
  anchor?: Anchor;
  bordermode?: 'inside' | 'outside';
  x?: number;
  y?: number;
  relx?: number;
  rely?: number;
  width?: number;
  height?: number;
  relwidth?: number;
  relheight?: number;
}
