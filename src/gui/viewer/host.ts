// What a feature is given, and what it gives back. docs/architecture.md has a worked example.
import type { AppWindow } from '../../kit';
import type { Filter, MergeRequest } from '../../query';
import type { OriginFile, Source } from '../../text';
import type { Entry, Frame, Menu, MenuItem, Variable, Widget, WishOptions } from '../../tk';
import type { ButtonName, Press } from './frames/buttons';
import type { MainArea } from './frames/main-area';
import type { Status } from './frames/status';
import type { Variables } from './frames/variables';
import type { Chain, StepOptions } from './model/chain';
import type { HostsSummary } from './model/host-words';
import type { Model } from './model/model';
import type { Navigation } from './model/navigation';
import type { Highlights } from './pane/page';
import type { TextPane } from './pane/text-pane';
import type { ViewState } from './view-state';
import type { ViewedFile } from './viewed-file';
import type { Wording } from './wording';

/** The menus, and the groups in each. Within a group, commands are in the order of the features. */
export const MENUS = {
  File: ['open', 'files', 'save', 'read', 'close'],
  Edit: ['copy', 'colour', 'settings'],
  Search: ['find', 'switches', 'stop'],
  Filter: ['extract', 'switches', 'entries', 'chain'],
  Go: ['jump', 'errors', 'page', 'marks'],
  View: ['entries', 'layout', 'size', 'theme', 'look'],
  Help: ['help'],
} as const;

export type MenuGroup = {
  [Name in keyof typeof MENUS]: `${Name}/${(typeof MENUS)[Name][number]}`;
}[keyof typeof MENUS];

/** Radio buttons in a menu. */
export interface Choices {
  /** The label of each, by its value. */
  readonly labels: Readonly<Record<string, string>>;
  current(): string;
  choose(value: string): unknown;
}

/** A command has one of `run`, `toggles`, `choices` and `items`. */
export interface Command {
  readonly label?: string;
  /** Without a group, it is not in the menus. */
  readonly menu?: MenuGroup;
  /** The name of a menu of its own, for its choices or its items. */
  readonly submenu?: string;
  /** They are written as the menu shows them. A key that types or moves in the entry is left to it. */
  readonly keys?: readonly string[];
  /** The button of the original that runs it. */
  readonly button?: ButtonName;
  /** The short label of its button in the workbench. */
  readonly tool?: string;
  /** That button acts on what is typed, so it stands beside the field. */
  readonly isBesideField?: boolean;
  /** It may throw a UserError, which is shown as a note. `key` is the key that was pressed, if any. */
  readonly run?: (key?: string) => unknown;
  readonly toggles?: Variable<boolean>;
  readonly choices?: Choices;
  /** These three are asked each time that the menu opens. */
  readonly items?: () => readonly MenuItem[];
  readonly labelNow?: () => string;
  readonly isEnabled?: () => boolean;
}

/** A part of the window that a feature fills, and that the layout places. */
export interface Panel {
  readonly id: string;
  readonly title: string;
  /** Where it would like to be, as seen from the text. Of the tabs, a workbench shows one at a time. */
  readonly side: 'above' | 'beside' | 'tab';
  /** On one side, the lower numbers come first. Without it, that is 0. */
  readonly order?: number;
  readonly isOn: Variable<boolean>;
  /** Makes one child of `parent` and does not place it. It is called when the panel is first on. */
  build(parent: Frame): Widget;
}

export interface Contribution {
  readonly commands?: readonly Command[];
  readonly panels?: readonly Panel[];
  /** Entries for the small menu that button 3 opens on selected text. */
  readonly onSelection?: readonly MenuItem[];
  /** This is called once all the features are installed. */
  start?(): void;
  /** This is asked for each page that is drawn. */
  highlights?(): Highlights;
  /** What a session manager must keep, to bring the window back. */
  saved?(): Partial<ViewState>;
  /** What windows that are opened from this one start with. It is saved too. */
  inherited?(): Partial<ViewState>;
}

/** The widgets that every layout has. */
export interface Widgets {
  readonly variables: Variables;
  readonly area: MainArea;
  /** It holds the search string. */
  readonly entry: Entry;
  /** It is empty until F10 or `buttOpts` is pressed. */
  readonly menu: Menu;
}

/** Builds a window around its text, and decides where things show. It contributes as a feature does. */
export interface Layout extends Contribution {
  readonly widgets: Widgets;
  readonly wording: Wording;
  /** The layout has a field and chips of its own, which make filters and change them. */
  readonly editsFilters?: boolean;
  /** Names the submenu for a group's command, if it has one. `panel` is that of the command's feature. */
  submenuOf?(group: MenuGroup, panel?: Panel): string | undefined;
  /** Rows are entries in columns, with shortened ids and coloured sources, and not a report's lines. */
  readonly showsEntries?: boolean;
  /** A panel of its own lists the sources, adds to them, and says which have no timestamps. */
  readonly listsSources?: boolean;
  /** The timeline is one of its fixed parts, so that counts unasked and has controls of its own. */
  readonly keepsTimeline?: boolean;
  /** Whether panels can be tabs of a side panel, which has room for controls of their own. */
  readonly holdsTabs?: boolean;
  /** Adds a step to this window's chain, or to a copy in a new window. It returns that chain. */
  addStep(filters: readonly Filter[], options?: StepOptions): Chain;
  /** Sees to it that some window on the file has no filter on. */
  showWholeLog(): void;
  /** Button 3 selects the value under the pointer and opens the menu, in one click. */
  readonly hasContextMenu?: boolean;
  /** Saving offers the file types, and gives each field a column in a table. */
  readonly savesTables?: boolean;
  showLineCount(count: number, isFinal: boolean): void;
  showHosts?(summary: HostsSummary): void;
  toggleOptions?(): void;
  /** Hears of all that the features have declared, before any panel is placed. */
  arrange?(panels: readonly Panel[], commands: readonly Command[]): void;
  /** Builds a panel, and returns the function that shows or hides it. */
  place(panel: Panel): (isShown: boolean) => void;
}

export interface LayoutHost extends Pick<Host, 'window' | 'model' | 'file' | 'initial'> {
  readonly variables: Variables;
  readonly press: Press;
  /** Opens another window on the same file. */
  readonly openWindow: (chain: Chain) => void;
}

/** The ways to open another viewer window. */
export interface Opener {
  openLog(log: MergeRequest, filters?: readonly Filter[], geometry?: string): void;
  /** Opens a window that is set up as this one is, with its undo, but for its place in the text. */
  openLikeThis(log: MergeRequest, changes: Partial<ViewState>): Host;
  /** Opens one file of a merged log by itself. It throws a UserError if that cannot be done. */
  openOrigin(origin: OriginFile): Source;
  /** With no log, it shows this window's, with the same steps and at the same place. */
  openWorkbench(log?: MergeRequest): void;
  /** `name` is a file of helps/. */
  openHelp(name: string, wish?: WishOptions): void;
}

export interface Host {
  readonly model: Model;
  readonly navigation: Navigation;
  readonly view: Omit<TextPane, 'setRows' | 'readFailed'>;
  readonly notices: Status;
  readonly widgets: Widgets;
  readonly layout: Omit<Layout, keyof Contribution | 'widgets' | 'place' | 'arrange'>;
  readonly window: AppWindow;
  readonly file: ViewedFile;
  /** The state that the window was opened with. */
  readonly initial: Readonly<ViewState>;
  readonly opener: Opener;
  /** What all the features have declared. Ask only once they are installed. */
  commands(): readonly Command[];
  /** The first panel of the feature that declared a command. */
  panelOf(command: Command): Panel | undefined;
  /** The window's present state, as a session keeps it. */
  saved(): ViewState;
  selectionItems(): readonly MenuItem[];
  /** It aborts when the window closes. Whatever outlives the widgets must end with it. */
  readonly closed: AbortSignal;
}

/** It is called once for each window, after the widgets have been made. */
export type Feature = (host: Host) => Contribution;

/** A kind of window: how it is arranged, and the features that it adds to those of every window. */
export interface WindowKind {
  readonly layout: (host: LayoutHost) => Layout;
  readonly features: readonly Feature[];
}
