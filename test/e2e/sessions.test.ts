// Logging out and in again, under a real XSMP manager.
import { execFileSync } from 'node:child_process';
import { readFileSync, readdirSync, rmSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { run, start } from '../support/commands';
import {
  ENTRY,
  launch,
  opening,
  openingSeveral,
  until,
  useDesktop,
  windowNames,
} from '../support/desktop';
import { AWKWARD_NAME, file, numberedLines, scratch } from '../support/files';
import { SessionManager } from '../support/session-manager';

useDesktop();

const CANVAS = '.fRcanvas.can';

const logIn = (...programs) => new SessionManager().logIn(...programs);

function property(window, name) {
  return execFileSync('xprop', ['-id', window.id, name]).toString();
}

const clientId = (window) => /"(.+)"/.exec(property(window, 'SM_CLIENT_ID'))?.[1];

async function join({ env }, name, args = []) {
  const window = await launch(name, args, { env });
  await until(() => clientId(window));
  return window;
}

function viewer(manager, name = 'a.log') {
  const path = file(name, numberedLines(900));
  return join(manager, 'shofil.tk', ['-geometry', '800x400+40+60', '--line', '300', '--', path]);
}

async function comeBack(manager, count = 1, meanwhile = () => undefined) {
  await manager.logOut();
  await until(() => windowNames().length === 0);
  meanwhile();
  return openingSeveral(count, () => manager.logInAgain());
}

async function expectToWork(window) {
  await window.search('row 777');
  await expect.poll(() => window.tagged()).toEqual(['row 777']);
  window.ask('after', 'idle', 'destroy .');
  await expect.poll(() => window.program.status).toBe(0);
  expect(window.program.stderr).toBe('');
}

describe('a viewer', () => {
  test('comes back in its place, with its state and its client id', async () => {
    const manager = await logIn();
    const window = await viewer(manager, AWKWARD_NAME);
    window.fill(ENTRY, ' 100%f\t"é" ');
    const stateOf = (each) => [
      each.ask('wm', 'geometry', '.'),
      each.page[0],
      each.ask(ENTRY, 'get'),
      clientId(each),
    ];
    await until(() => window.page[0] === 'row 300');
    const before = stateOf(window);
    const [back] = await comeBack(manager);
    await expect.poll(() => stateOf(back)).toEqual(before);
    await expect.poll(() => window.program.status).toBe(0);
  });

  test('and its extract are two clients, each its own leader', async () => {
    const manager = await logIn();
    const window = await viewer(manager);
    const extract = await window.extract('row 77');
    expect(await until(() => clientId(extract))).not.toBe(clientId(window));
    expect(property(extract, 'WM_CLIENT_LEADER')).toContain(extract.id);
    const back = await comeBack(manager, 2);
    await expect.poll(() => back.filter((each) => each.rows.length > 0).length).toBe(1);
  });

  test('stays closed, though its process lives on', async () => {
    const manager = await logIn();
    const window = await viewer(manager);
    const extract = await window.extract('row 77');
    await manager.heard('SAVE YOURSELF DONE', 2);
    const openId = await until(() => clientId(extract));
    window.ask('after', 'idle', 'destroy .');
    await manager.heard('CONNECTION CLOSED');
    expect(await manager.logOut()).toEqual(['shofil.tk']);
    expect(manager.saved).toContain(openId);
  });

  test('is saved once where a proxy saves WM_COMMAND too', async () => {
    const manager = await logIn('smproxy');
    // The proxy saves itself, and then this window, which speaks no XSMP.
    await launch('xpg-images', [], { env: { SESSION_MANAGER: undefined } });
    await manager.heard('SAVE YOURSELF DONE', 2);
    await viewer(manager);
    expect(await manager.logOut()).toEqual(['find_and_imageViewer_FrontEnd.tk', 'shofil.tk']);
  });
});

test('the file that holds a long command for xsm goes when its window is closed', async () => {
  const window = await join(await logIn(), 'xpg-images');
  const files = () => readdirSync(scratch('.local/state/xpg/sessions'));
  await expect.poll(files).toEqual([clientId(window).replaceAll('-', '')]);
  await window.click('.fRbuttons.buttEXIT');
  await expect.poll(files).toEqual([]);
});

test('a selector that has an owner is saved by neither protocol', async () => {
  const manager = await logIn();
  const window = await join(manager, 'xpg-title');
  const selector = await opening(() => window.click('.fRbuttons.buttCOLOR1'));
  expect(selector.command).toEqual([]);
  expect(await manager.logOut()).toEqual(['make_titleBlock_fontsANDimages.tk']);
});

test('a message is no client', async () => {
  const { env } = await logIn();
  const window = await launch('shofil.tk', [], { env: { ...env, XPG_MESSAGE: 'Oh dear' } });
  expect(property(window, 'SM_CLIENT_ID')).toContain('not found');
});

describe('a window works, and ends, with a manager that', () => {
  test('is not there', async () => {
    const env = { SESSION_MANAGER: `unix/:${scratch('nobody')}` };
    await expectToWork(await launch('shofil.tk', [file('a', numberedLines(900))], { env }));
  });

  test('has died', async () => {
    const manager = await logIn();
    const window = await viewer(manager);
    manager.program.child.kill('SIGKILL');
    await expect.poll(() => property(window, 'SM_CLIENT_ID')).toContain('not found');
    await expectToWork(window);
  });

  test('is stuck', async () => {
    const { env, program } = await logIn();
    program.child.kill('SIGSTOP');
    await expectToWork(await launch('shofil.tk', [file('a', numberedLines(900))], { env }));
  });

  test('cannot be reached for want of libSM', async () => {
    const { env } = await logIn();
    file('lib/libSM.so.6', 'This is no library.');
    const options = { env: { ...env, LD_LIBRARY_PATH: scratch('lib') } };
    const window = await launch('shofil.tk', [file('a', numberedLines(900))], options);
    expect(property(window, 'SM_CLIENT_ID')).toContain('not found');
    await expectToWork(window);
  });
});

test('libSM is not loaded where there is no manager', async () => {
  const window = await launch('xpg-images', [], { env: { SESSION_MANAGER: undefined } });
  expect(readFileSync(`/proc/${window.number('pid')}/maps`, 'utf8')).not.toContain('libSM');
});

test('the image finder comes back with its criteria', async () => {
  const criteria = {
    ENTRYfileMask: '~/my "pictures"/*.png',
    RADVARdisplaypgm: '3',
    RADVARlevels: 'all',
    RADVARcasesense: 'case-INsensitive',
    ENTRYfileSize: '12',
    RADVARfilesize: 'smaller',
    ENTRYfileAge: '7',
    RADVARfileage: 'younger',
    ENTRYfileType: 'PNG',
  };
  const manager = await logIn();
  const window = await join(manager, 'xpg-images');
  for (const [name, value] of Object.entries(criteria)) window.ask('set', name, value);
  const [back] = await comeBack(manager);
  expect(Object.keys(criteria).map((name) => back.ask('set', name))).toEqual(
    Object.values(criteria),
  );
});

describe('the title-block maker', () => {
  async function add(window, entry, text) {
    window.fill(entry, text);
    await window.click(entry);
    await window.press('Return');
  }

  const kinds = (window) =>
    window.list(CANVAS, 'find', 'all').map((id) => window.ask(CANVAS, 'type', id));

  async function drawing(manager) {
    const window = await join(manager, 'xpg-title');
    const photo = window.ask('image', 'create', 'photo');
    window.ask(photo, 'put', 'red', '-to', 0, 0, 40, 40);
    window.ask(photo, 'write', scratch('red.png'), '-format', 'png');
    await add(window, '.fRfile.entFILENAME', 'red.png');
    await add(window, '.fRentry1.ent1', '[exit] "é"');
    await until(() => kinds(window).length === 2);
    return window;
  }

  test('comes back with its drawing, and does not ask about it at log-out', async () => {
    const manager = await logIn();
    const window = await drawing(manager);
    for (const [button, hex] of [
      ['buttCOLOR1', '00FF00'],
      ['buttCOLORbkGND', '204060'],
    ]) {
      const selector = await opening(() => window.click(`.fRbuttons.${button}`));
      selector.fill('.fRbuttons.entHEX', hex);
      await selector.press('Return');
      await until(() => window.option('.fRbuttons.labelCOLORS', 'text').includes(hex));
    }
    const stateOf = (each) => [
      kinds(each),
      each.option('.fRbuttons.labelCOLORS', 'text'),
      each.option(CANVAS, 'background'),
      each.ask(CANVAS, 'bbox', 'TAGimg'),
      ...['-text', '-fill', '-font'].map((name) => each.ask(CANVAS, 'itemcget', 'TAGline', name)),
    ];
    const before = stateOf(window);
    const [back] = await comeBack(manager);
    await expect.poll(() => stateOf(back)).toEqual(before);
  });

  test('says which image is missing, and keeps the rest', async () => {
    const manager = await logIn();
    await drawing(manager);
    const [back] = await comeBack(manager, 1, () => rmSync(scratch('red.png')));
    await expect.poll(() => back.note()).toContain(`Cannot load ${scratch('red.png')}`);
    await expect.poll(() => kinds(back)).toEqual(['text']);
  });

  test('comes back by WM_COMMAND too', async () => {
    const window = await launch('xpg-title');
    const blank = window.command.at(-1);
    window.ask('set', 'ENTRY1string', 'typed');
    await until(() => window.command.at(-1) !== blank);
    const [program, ...args] = window.command;
    const back = await opening(() => void start(program, args));
    expect(back.ask('.fRentry1.ent1', 'get')).toBe('typed');
  });

  test.each([
    ['1:AAAA', 'is damaged'],
    ['1:q64FAA', 'is damaged'],
    ['2:q64FAA', 'is from a later version'],
  ])('refuses the state %s, which %s', (state, reason) => {
    const { status, stderr } = run('xpg-title', [`--state=${state}`]);
    expect(stderr).toContain(reason);
    expect(status).toBe(2);
  });
});
