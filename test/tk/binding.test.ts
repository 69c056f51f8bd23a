import { readFile } from 'node:fs/promises';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { Application, TclError } from '../../src/tk';
import { useDesktop } from '../support/desktop';

useDesktop();

async function withApplication(use) {
  const app = new Application('binding', {});
  try {
    await use(app);
  } finally {
    app.root.destroy();
    await app.closed;
  }
}

const anyString = fc.string({
  unit: fc.oneof(
    fc.constantFrom(...'\0{}[]\\%$" \n😀'),
    fc.string({ unit: 'binary', maxLength: 1 }),
  ),
});

test('any string survives a variable, a list, a text widget and a callback', () =>
  withApplication((app) => {
    const variable = app.variable('');
    const text = app.root.text('text', {});
    const echo = app.interp.createCommand((word) => word);
    fc.assert(
      fc.property(anyString, (string) => {
        variable.set(string);
        text.show(string);
        const got = [
          variable.get(),
          app.interp.callForList('list', string, '')[0],
          app.interp.call(text.path, 'get', '1.0', 'end'),
          app.interp.call(echo, string),
        ];
        expect(got).toEqual([string, string, `${string}\n`, string]);
      }),
    );
  }));

test("Tcl's timers, Node's timers and Node's I/O all run", () =>
  withApplication(async ({ interp }) => {
    const fromTcl = new Promise((resolve) =>
      interp.call(
        'after',
        20,
        interp.createCommand(() => resolve('tcl')),
      ),
    );
    const fromNode = new Promise((resolve) => setTimeout(resolve, 40, 'node'));
    expect(await Promise.all([fromTcl, fromNode, readFile('/dev/null', 'utf8')])).toEqual([
      'tcl',
      'node',
      '',
    ]);
  }));

test('an exception in a callback is reported, and the window lives on', () =>
  withApplication(async (app) => {
    const reported = new Promise((resolve) => (app.interp.onError = resolve));
    const button = app.root.button('button', { command: () => JSON.parse('{') });
    app.interp.call(button.path, 'invoke');
    expect(await reported).toBeInstanceOf(SyntaxError);
    expect(() => app.rgbOf('no colour')).toThrow(TclError);
    expect(app.rgbOf('red')).toEqual([255, 0, 0]);
  }));

test("a widget's callbacks die with it", () =>
  withApplication((app) => {
    const commands = () => app.interp.callForList('info', 'commands', 'callback*');
    const before = commands();
    const frame = app.root.frame('frame');
    frame.button('button', { command: () => undefined }).bind('<Key>', () => undefined);
    expect(commands().length).toBeGreaterThan(before.length);
    frame.destroy();
    expect(commands().sort()).toEqual(before.sort());
  }));

test("Tcl's exit closes one window, not the process", () =>
  withApplication((first) =>
    withApplication((second) => {
      expect(second.interp.call('tk', 'appname')).toBe('binding #2');
      second.interp.call('exit');
      expect([first.root.exists, second.root.exists]).toEqual([true, false]);
    }),
  ));

test('what Tk has cached in a word stays out of other interpreters', () =>
  withApplication((first) =>
    withApplication((second) => {
      const kindIn = ({ interp }) => interp.call('tcl::unsupported::representation', '.cached');
      first.root.frame('cached');
      first.interp.call('pack', '.cached');
      expect(kindIn(first)).toMatch(/^value is a window /);
      expect(kindIn(second)).toMatch(/^value is a pure string /);
    }),
  ));

test('a widget is found by its name after many windows have come and gone', async () => {
  // Each name is used by two windows alone, an early one and a later one that may get its address.
  const windows = [...Array(150).keys()];
  const early = windows.slice(0, 10);
  for (const index of windows) {
    const names = early.includes(index)
      ? windows.map((later) => `bar${index}_${later}`)
      : early.map((first) => `bar${first}_${index}`);
    await withApplication(({ interp }) => {
      const paths = names.map((name) => `.${name}`);
      // A Widget would use its path as a command, which drops what Tk has cached.
      for (const path of paths) interp.call('frame', path);
      interp.call('pack', ...paths);
      expect(interp.callForList('pack', 'slaves', '.')).toEqual(paths);
    });
  }
});

test('an attached scrollbar moves its listbox, and follows it', () =>
  withApplication(async ({ root, interp }) => {
    const scrollbar = root.scrollbar('scrolly');
    const list = root.listbox('list', { height: 10 });
    scrollbar.attachTo(list);
    list.setItems(Array.from({ length: 100 }, (_, index) => String(index)));
    interp.call('pack', list.path, scrollbar.path);
    interp.call(...interp.split(scrollbar.cget('command')), 'moveto', 0.5);
    await expect.poll(() => interp.call(scrollbar.path, 'get')).toBe('0.5 0.6');
  }));

test("a variable's listener ends with its signal", () =>
  withApplication((app) => {
    const variable = app.variable('');
    const closing = new AbortController();
    const seen = [];
    variable.onChange((value) => seen.push(value), closing.signal);
    variable.set('before');
    closing.abort();
    variable.set('after');
    expect([seen, app.interp.call('trace', 'info', 'variable', variable.name)]).toEqual([
      ['before'],
      '',
    ]);
  }));
