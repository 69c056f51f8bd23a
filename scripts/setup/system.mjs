// Installs the system packages that are missing, or names them.
import { spawnSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { giveUp, run, say } from './project.mjs';

/** @typedef {{ debian: string, what: string, isPresent: () => boolean }} Need */

const SEARCH_PATH = [process.env.PATH ?? '', '/usr/sbin', '/sbin'].join(delimiter);

/** @param {string} name */
export function hasProgram(name) {
  return SEARCH_PATH.split(delimiter).some((folder) => existsSync(join(folder, name)));
}

/** @param {string} program @param {string[]} args */
function outputOf(program, ...args) {
  const env = { ...process.env, PATH: SEARCH_PATH };
  return spawnSync(program, args, { encoding: 'utf8', env }).stdout ?? '';
}

/** @param {string} name @param {string} [debian] @returns {Need} */
function program(name, debian = name) {
  return { debian, what: name, isPresent: () => hasProgram(name) };
}

/**
 * Asks the loader itself, since `ldconfig -p` is not everywhere and knows nothing of
 * LD_LIBRARY_PATH. Node loads the library, and only then finds that it is no add-on.
 * @param {string} file
 */
export function canLoad(file) {
  try {
    process.dlopen({ exports: {} }, file);
    return true;
  } catch (error) {
    return String(error).includes('did not self-register');
  }
}

/**
 * @param {readonly string[]} files The names that xpg tries.
 * @param {string} debian @param {string} what @returns {Need}
 */
function library(files, debian, what) {
  return { debian, what, isPresent: () => files.some(canLoad) };
}

/** Either Tk will do, unless XPG_TK chooses. The names are those of src/tk/versions.ts. */
function tk() {
  const tk8 = ['libtk8.6.so', 'libtk8.6.so.0', 'libtk86.so'];
  const tk9 = ['libtcl9tk9.0.so'];
  if (process.env.XPG_TK === '8.6') return library(tk8, 'tk8.6', 'Tcl/Tk 8.6');
  if (process.env.XPG_TK === '9') return library(tk9, 'tk9.0', 'Tcl/Tk 9');
  return library([...tk8, ...tk9], 'tk8.6', 'Tcl/Tk 8.6 or 9');
}

/** @type {readonly Need[]} */
export const TO_RUN = [
  tk(),
  library(['libpcre2-8.so.0'], 'libpcre2-8-0', 'PCRE2'),
  program('fc-list', 'fontconfig'),
  {
    debian: 'fonts-dejavu-core',
    what: 'the DejaVu fonts',
    isPresent: () => outputOf('fc-list', 'DejaVu Sans Mono') !== '',
  },
  program('xz', 'xz-utils'),
  program('bzip2'),
  program('zstd'),
];

const A_DESKTOP = [
  program('Xvfb', 'xvfb'),
  ...['xauth', 'openbox', 'xdotool'].map((name) => program(name)),
];

/** A real journal to read, and a real server to read logs from. */
const OTHER_SOURCES = [
  program('journalctl', 'systemd'),
  {
    debian: 'systemd-journal-remote',
    what: 'systemd-journal-remote',
    isPresent: () =>
      ['/usr/lib', '/lib'].some((lib) => existsSync(`${lib}/systemd/systemd-journal-remote`)),
  },
  program('ssh', 'openssh-client'),
  program('sshd', 'openssh-server'),
];

/** @type {readonly Need[]} */
export const TO_TEST = [
  ...TO_RUN,
  ...A_DESKTOP,
  ...OTHER_SOURCES,
  program('xprop', 'x11-utils'),
  program('setxkbmap', 'x11-xkb-utils'),
  program('xclip'),
  program('xsel'),
  program('file'),
  program('git'),
  program('jq'),
  program('script', 'bsdutils'),
  program('setpriv', 'util-linux'),
  program('prlimit', 'util-linux'),
  ...['gzip', 'tar', 'zip', 'logrotate', 'zsh', 'fish', 'zenity'].map((name) => program(name)),
  {
    debian: 'bash-completion',
    what: "bash's completion",
    isPresent: () => existsSync('/usr/share/bash-completion/bash_completion'),
  },
  program('xsm', 'x11-session-utils'),
  program('xrandr', 'x11-xserver-utils'),
  program('xdg-mime', 'xdg-utils'),
  program('update-desktop-database', 'desktop-file-utils'),
  program('update-mime-database', 'shared-mime-info'),
  program('gio', 'libglib2.0-bin'),
];

/** @type {readonly Need[]} */
export const TO_BENCHMARK = [
  ...TO_RUN,
  ...A_DESKTOP,
  ...OTHER_SOURCES,
  program('ugrep'),
  program('gzip'),
  program('lnav'),
  program('time'),
  program('less'),
];

export const RIPGREP = program('rg', 'ripgrep');

/** Installs the missing packages, and returns whether all are there. @param {readonly Need[]} needs */
export function ensureSystemPackages(needs) {
  const missing = needs.filter((need) => !need.isPresent());
  if (missing.length === 0) return true;
  const packages = missing.map((need) => need.debian);
  if (!hasProgram('apt-get')) {
    say(`install these with your package manager: ${missing.map((need) => need.what).join(', ')}`);
    return false;
  }
  say(`installing these system packages with apt: ${packages.join(' ')}`);
  const sudo = process.getuid?.() === 0 ? [] : ['sudo'];
  const apt = [
    ...sudo,
    'env',
    'DEBIAN_FRONTEND=noninteractive',
    'apt-get',
    '-qq',
    '-o',
    'DPkg::Lock::Timeout=120',
  ];
  if (sudo.every(hasProgram)) {
    // One broken source fails the update, though the others may have all that is needed.
    run([...apt, 'update']);
    if (run([...apt, 'install', '-y', '--no-install-recommends', ...packages]) === 0) return true;
  }
  say(`that failed. As root, run: apt-get install ${packages.join(' ')}`);
  return false;
}

/** @param {readonly Need[]} needs */
export function requireSystemPackages(needs) {
  if (!ensureSystemPackages(needs)) giveUp('cannot go on without them');
}
