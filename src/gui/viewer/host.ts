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
import type { HostsSummary } from './model/host-status';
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
  /** The label of each button, by its value. */
  readonly labels: Readonly<Record<string, string>>;
  current(): string;
  choose(value: string): unknown;
}

/** The commands that one feature may run for another. */
type CommandName = 'findNext' | 'chooseColumns' | 'summary';

/** A command has one of `run`, `toggles`, `choices` and `items`. */
export interface Command {
  /** The name by which `runCommand` finds the command. */
  readonly name?: CommandName;
  readonly label?: string;
  /** A command with no group is not in the menus. */
  readonly menu?: MenuGroup;
  /** The widget name of a submenu that holds the command's choices or items. */
  readonly submenu?: string;
  /** Keys are written as the menu shows them. In the search entry, a key that types or moves is not a command. */
  readonly keys?: readonly string[];
  /** The classic window's button that runs the command. */
  readonly button?: ButtonName;
  /** The short label of the command's toolbar button in the workbench. */
  readonly tool?: string;
  /** Whether the toolbar button stands beside the search field, because it acts on what is typed there. */
  readonly isBesideField?: boolean;
  /** A UserError from `run` is shown as a note. `key` is the key that was pressed, if any. */
  readonly run?: (key?: string) => unknown;
  readonly toggles?: Variable<boolean>;
  readonly choices?: Choices;
  /** `items`, `labelNow` and `isEnabled` are called each time that the menu opens. */
  readonly items?: () => readonly MenuItem[];
  readonly labelNow?: () => string;
  readonly isEnabled?: () => boolean;
}

/** A part of the window that a feature fills, and that the layout places. */
export interface Panel {
  readonly id: string;
  readonly title: string;
  /** The preferred place, relative to the text. A workbench shows one `tab` panel at a time. */
  readonly side: 'above' | 'beside' | 'tab';
  /** Among the panels on one side, lower numbers come first. The default is 0. */
  readonly order?: number;
  readonly isOn: Variable<boolean>;
  /** Makes one child of `parent` without placing it. Called when the panel is first switched on. */
  build(parent: Frame): Widget;
}

export interface Contribution {
  readonly commands?: readonly Command[];
  readonly panels?: readonly Panel[];
  /** Entries for the small menu that button 3 opens on selected text. */
  readonly onSelection?: readonly MenuItem[];
  /** Called once all the features are installed. */
  start?(): void;
  /** Called for each page that is drawn. */
  highlights?(): Highlights;
  /** What a session manager must keep, to bring the window back. */
  saved?(): Partial<ViewState>;
  /** The state that new windows opened from this one start with. A session saves it too. */
  inherited?(): Partial<ViewState>;
}

/** The widgets that every layout has. */
export interface Widgets {
  readonly variables: Variables;
  readonly area: MainArea;
  /** The entry that holds the search string. */
  readonly entry: Entry;
  /** The menu is empty until F10 or `buttOpts` is pressed. */
  readonly menu: Menu;
}

/** Builds the widgets around the text, and places the panels. A layout contributes as a feature does. */
export interface WindowLayout extends Contribution {
  readonly widgets: Widgets;
  readonly wording: Wording;
  /** The layout has a field and chips of its own, which make filters and change them. */
  readonly editsFilters?: boolean;
  /** Names the submenu for a group's command, if it has one. `panel` is that of the command's feature. */
  submenuOf?(group: MenuGroup, panel?: Panel): string | undefined;
  /** Rows are entries in columns, with shortened ids and coloured sources. Otherwise they are plain lines. */
  readonly showsEntries?: boolean;
  /** A panel of its own lists the sources, adds to them, and says which have no timestamps. */
  readonly listsSources?: boolean;
  /** The timeline is a fixed part of the layout: it counts from the start, and has controls of its own. */
  readonly keepsTimeline?: boolean;
  /** Whether panels can be tabs of a side panel, which has room for controls of their own. */
  readonly holdsTabs?: boolean;
  /** The details panel has a close button, fits the window's height, and has a hint for each button. */
  readonly hasPanelControls?: boolean;
  /** Adds a step to this window's chain, or to a copy in a new window. Returns the chain that got the step. */
  addStep(filters: readonly Filter[], options?: StepOptions): Chain;
  /** Shows the log with no filter on, in this window or in a new one. */
  showWholeLog(): void;
  /** Button 3 selects the value under the pointer and opens the menu, in one click. */
  readonly hasContextMenu?: boolean;
  /** Saving offers the file types, and gives each field a column in a table. */
  readonly savesTables?: boolean;
  showLineCount(count: number, isFinal: boolean): void;
  showHosts?(summary: HostsSummary): void;
  toggleOptions?(): void;
  /** Receives the panels and commands of all the features, before any panel is placed. */
  arrange?(panels: readonly Panel[], commands: readonly Command[]): void;
  /** Builds a panel, and returns the function that shows or hides it. */
  place(panel: Panel): (isShown: boolean) => void;
}

export interface LayoutHost extends Pick<FeatureHost, 'window' | 'model' | 'file' | 'initial'> {
  readonly variables: Variables;
  readonly press: Press;
  /** Opens another window on the same file. */
  readonly openWindow: (chain: Chain) => void;
}

/** The ways to open another viewer window. */
export interface Opener {
  openLog(log: MergeRequest, filters?: readonly Filter[], geometry?: string): void;
  /** Opens a window with this one's state and undo history, but not its place in the text. */
  openLikeThis(log: MergeRequest, changes: Partial<ViewState>): FeatureHost;
  /** Opens one file of a merged log by itself, or throws a UserError. */
  openOrigin(origin: OriginFile): Source;
  /** Without `log`, the workbench shows this window's log, with the same steps and at the same place. */
  openWorkbench(log?: MergeRequest): void;
  /** `name` is a file of helps/. */
  openHelp(name: string, wish?: WishOptions): void;
}

export interface FeatureHost {
  readonly model: Model;
  readonly navigation: Navigation;
  readonly view: Omit<TextPane, 'setRows' | 'readFailed'>;
  readonly notices: Status;
  readonly widgets: Widgets;
  readonly layout: Omit<WindowLayout, keyof Contribution | 'widgets' | 'place' | 'arrange'>;
  readonly window: AppWindow;
  readonly file: ViewedFile;
  /** The state that the window was opened with. */
  readonly initial: Readonly<ViewState>;
  readonly opener: Opener;
  /** The commands of all the features. Call only after the features are installed. */
  commands(): readonly Command[];
  /** The first panel of the feature that declared a command. */
  panelOf(command: Command): Panel | undefined;
  /** The window's present state, as a session keeps it. */
  saved(): ViewState;
  selectionItems(): readonly MenuItem[];
  /**
   * Aborts when the window closes. Timers and listeners that would outlive the widgets must end on this signal.
   */
  readonly closed: AbortSignal;
}

export function runCommand(host: FeatureHost, wanted: CommandName): unknown {
  const command = host.commands().find(({ name }) => name === wanted);
  return command?.run?.();
}

/** A feature is called once for each window, after the widgets have been made. */
export type Feature = (host: FeatureHost) => Contribution;

/** A kind of window: how it is arranged, and the features that it adds to those of every window. */
export interface WindowKind {
  readonly layout: (host: LayoutHost) => WindowLayout;
  readonly features: readonly Feature[];
}
