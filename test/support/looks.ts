// Reads the colours and sizes that real widgets have.
import { TEXT } from './desktop';

export function widgetsOf(window, path = '.') {
  return [
    path,
    ...window.list('winfo', 'children', path).flatMap((each) => widgetsOf(window, each)),
  ];
}

/** Every option of every widget, with its packing. */
export function everyOption(window) {
  const describe = `w {list [lmap o [$w configure] {if {[llength $o] < 5} continue; list [lindex $o 0] [lindex $o 4]}] [if {[winfo manager $w] eq "pack"} {pack info $w}]}`;
  return Object.fromEntries(
    widgetsOf(window).map((path) => [path, window.ask('apply', describe, path)]),
  );
}

function luminance(window, color) {
  const [red, green, blue] = window.list('winfo', 'rgb', '.', color).map((channel) => {
    const level = channel / 65535;
    return level <= 0.04045 ? level / 12.92 : ((level + 0.055) / 1.055) ** 2.4;
  });
  return 0.2126 * red + 0.7152 * green + 0.0722 * blue + 0.05;
}

/** Each pair is a place, the colour of its text, and the colour behind that. */
export function faint(window, pairs) {
  const ratio = (a, b) => Math.max(a / b, b / a);
  return pairs.filter(([, a, b]) => ratio(luminance(window, a), luminance(window, b)) < 4.5);
}

function ttkPairs(window, path, style) {
  const behind = style === 'TEntry' ? '-fieldbackground' : '-background';
  const own = /Entry|Label/.test(style) ? window.option(path, 'foreground') : '';
  return ['!active', 'active', 'disabled'].map((state) => {
    const look = (option) => window.ask('ttk::style', 'lookup', style, option, state);
    return [`${path} ${state}`, own || look('-foreground'), look(behind)];
  });
}

export function widgetPairs(window) {
  return widgetsOf(window).flatMap((path) => {
    const tkClass = window.ask('winfo', 'class', path);
    if (/^T(Button|Label|Entry|Menubutton|Checkbutton)$/.test(tkClass))
      return ttkPairs(window, path, tkClass);
    const has = new Set(window.list(path, 'configure').map((each) => /^-(\w+)/.exec(each)[1]));
    const pair = (front, back) =>
      has.has(front) && has.has(back)
        ? [[`${path} ${front}`, window.option(path, front), window.option(path, back)]]
        : [];
    if (tkClass === 'Canvas') {
      return window
        .list(path, 'find', 'all')
        .filter((item) => path.includes('icons') && window.ask(path, 'type', item) === 'text')
        .map((item) => [
          `${path} name`,
          window.ask(path, 'itemcget', item, '-fill'),
          window.option(path, 'background'),
        ]);
    }
    if (tkClass === 'Scale' && window.option(path, 'showvalue') === '0') return [];
    // A swatch shows the user's colour, and is never disabled or active.
    if (/SWATCH|buttCOLOR(1|bk)/.test(path)) return pair('foreground', 'background');
    return [
      ...pair('foreground', 'background'),
      ...pair('activeforeground', 'activebackground'),
      ...pair('selectforeground', 'selectbackground'),
      ...pair('disabledforeground', 'background'),
      ...(tkClass === 'Menu'
        ? [...pair('selectcolor', 'background'), ...pair('selectcolor', 'activebackground')]
        : []),
    ];
  });
}

/** A tag with no background of its own may lie on any row's. */
export function tagPairs(window) {
  const of = (tag, option) => window.ask(TEXT, 'tag', 'cget', tag, `-${option}`);
  const rows = [
    window.option(TEXT, 'background'),
    ...['marked', 'target', 'heading'].map((tag) => of(tag, 'background')),
  ];
  return window.list(TEXT, 'tag', 'names').flatMap((tag) => {
    const front = of(tag, 'foreground') || window.option(TEXT, 'foreground');
    const own = of(tag, 'background');
    return (own ? [own] : rows).map((back) => [tag, front, back]);
  });
}
