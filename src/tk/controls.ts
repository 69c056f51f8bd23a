// The entry, scrollbar, listbox and menu widgets.
import type {
  EntryOptions,
  ListboxOptions,
  MenuItemOptions,
  MenuOptions,
  ScrollbarOptions,
} from './options';
import { Widget } from './widget';

export class Entry extends Widget<EntryOptions> {
  selectAll(): void {
    this.call('selection', 'range', 0, 'end');
    this.showEnd();
  }

  showEnd(): void {
    this.call('icursor', 'end');
    this.call('xview', 'moveto', 1);
  }

  copySelection(): void {
    this.interp.call('event', 'generate', this.path, '<<Copy>>');
  }

  get hasSelection(): boolean {
    return this.call('selection', 'present') === '1';
  }
}

export class Scrollbar extends Widget<ScrollbarOptions> {
  set(first: number | string, last: number | string): void {
    this.call('set', first, last);
  }

  /** Connects the scrollbar to the vertical view of a listbox or a text widget. */
  attachTo({ path }: Widget): void {
    this.call('configure', '-command', [path, 'yview']);
    this.interp.call(path, 'configure', '-yscrollcommand', [this.path, 'set']);
  }
}

export class Listbox extends Widget<ListboxOptions> {
  setItems(items: readonly string[]): void {
    this.call('delete', 0, 'end');
    this.call('insert', 'end', ...items);
  }

  get selectedIndex(): number | undefined {
    const index = this.call('curselection');
    return index === '' ? undefined : Number(index);
  }

  select(index: number): void {
    this.call('selection', 'clear', 0, 'end');
    this.call('selection', 'set', index);
    this.call('activate', index);
    this.call('see', index);
  }
}

export type MenuItemKind = 'command' | 'checkbutton' | 'radiobutton' | 'cascade' | 'separator';

export interface MenuItem {
  readonly label: string;
  run(): unknown;
}

export class Menu extends Widget<MenuOptions> {
  private items: readonly MenuItem[] = [];
  private itemCommand?: string;

  get entryCount(): number {
    // An empty menu gives "none" or, in Tk 9, nothing.
    const last = this.call('index', 'end');
    return /^\d+$/.test(last) ? Number(last) + 1 : 0;
  }

  add(kind: MenuItemKind, options: MenuItemOptions = {}): void {
    this.call('add', kind, ...this.words(options));
  }

  /** Posts the menu at a screen position, with its first entry active. */
  popUp(x: number, y: number): void {
    this.interp.call('tk_popup', this.path, x, y);
    this.call('activate', 0);
  }

  configureEntry(index: number, options: MenuItemOptions): void {
    this.call('entryconfigure', index, ...this.words(options));
  }

  /** Replaces every entry. All entries share one Tcl command, so repeated calls leak nothing. */
  replaceItems(items: readonly MenuItem[]): void {
    this.items = items;
    this.itemCommand ??= this.register((index: string) => this.items[Number(index)].run());
    this.call('delete', 0, 'end');
    for (const [index, { label }] of items.entries())
      this.call('add', 'command', '-label', label, '-command', [this.itemCommand, index]);
  }

  addSubmenu(name: string, entry: MenuItemOptions, options: MenuOptions): Menu {
    const submenu = new Menu(this.interp, this.childPath(name), 'menu', options);
    this.add('cascade', { ...entry, menu: submenu.path });
    return submenu;
  }
}
