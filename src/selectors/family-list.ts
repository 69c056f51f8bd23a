// The font selector's list of families, and the entry that narrows it.
import { PACK_ROW, legibleOn, toHex, type AppWindow } from '../kit';
import { type Frame, type Rgb, pack } from '../tk';

const LIST_BACKGROUND: Rgb = [0xf0, 0xf0, 0xf0];

export function buildFamilyList(
  window: AppWindow,
  frame: Frame,
  initial: string,
  onChoose: (family: string) => void,
): void {
  const { app, style, settings } = window;
  const all = app.fonts
    .families()
    .sort((a: string, b: string) => (a.toLowerCase() < b.toLowerCase() ? -1 : 1));
  const filter = app.variable('');
  const entry = frame.entry('entFILTER', { ...style.entry, textvariable: filter });
  const scrollbar = frame.scrollbar('scrolly');
  const background = settings.listboxBKGD ?? LIST_BACKGROUND;
  const list = frame.listbox('listbox', {
    font: style.fonts.entry,
    width: 30,
    height: 14,
    borderwidth: settings.feBDwidth_listbox ?? 2,
    background: toHex(background),
    foreground: toHex(legibleOn(background)),
    exportselection: false,
    activestyle: 'none',
  });
  scrollbar.attachTo(list);
  pack(
    PACK_ROW,
    frame.label('labFILTER', { ...style.smallLabel, text: 'Family (type to narrow the list):' }),
    entry,
  );
  pack({ side: 'right', fill: 'y' }, scrollbar);
  pack({ side: 'left', fill: 'both', expand: true }, list);

  let shown = all;
  let chosen = initial;
  function choose(index: number | undefined): void {
    if (index === undefined || !(index in shown)) return;
    list.select(index);
    onChoose((chosen = shown[index]));
  }

  filter.onChange((text: string) => {
    const wanted = text.trim().toLowerCase();
    shown = all.filter((family: string) => family.toLowerCase().includes(wanted));
    list.setItems(shown);
    const exact = shown.findIndex((family: string) => family.toLowerCase() === wanted);
    choose(exact >= 0 ? exact : Math.max(0, shown.indexOf(chosen)));
  });
  list.bind('<<ListboxSelect>>', () => choose(list.selectedIndex));
  entry.bind('<Down>', () => choose((list.selectedIndex ?? -1) + 1));
  entry.bind('<Up>', () => choose((list.selectedIndex ?? 1) - 1));
  list.setItems(all);
  if (all.includes(initial)) list.select(all.indexOf(initial));
  entry.focus();
}
