// File names are bytes and need not be UTF-8, but Node's strings lose invalid bytes. xpg keeps each as a
// lone surrogate, U+DC80 to U+DCFF, like Python's surrogateescape.
import { isUtf8 } from 'node:buffer';
import { lstatSync, readFileSync, readdirSync, readlinkSync, realpathSync } from 'node:fs';
import { dirname, isAbsolute, resolve } from 'node:path';

const STRAY_BASE = 0xdc00;
const STRAY_BYTE = /([\udc80-\udcff])/gu;
const LOST_BYTE = '\ufffd';

export function decodeName(bytes: Buffer): string {
  if (isUtf8(bytes)) return bytes.toString();
  let name = '';
  for (let at = 0; at < bytes.length;) {
    const length = [1, 2, 3, 4].find((count) => isUtf8(bytes.subarray(at, at + count)));
    name += length
      ? bytes.toString('utf8', at, at + length)
      : String.fromCharCode(STRAY_BASE + bytes[at]);
    at += length ?? 1;
  }
  return name;
}

export function hasStrayBytes(name: string): boolean {
  return name.search(STRAY_BYTE) >= 0;
}

/** Converts a name, or any text that holds names, back to its bytes, which Node's file functions accept. */
export function encodeName(name: string): Buffer {
  return Buffer.concat(
    name
      .split(STRAY_BYTE)
      .map((part, index) =>
        index % 2 ? Buffer.of(part.charCodeAt(0) - STRAY_BASE) : Buffer.from(part),
      ),
  );
}

/** Returns a name fit to show in a window. Bytes that are not UTF-8 are read as Latin-1. */
export function readableName(name: string): string {
  return name.replace(STRAY_BYTE, (stray) => String.fromCharCode(stray.charCodeAt(0) - STRAY_BASE));
}

export function realPath(name: string): string {
  return decodeName(realpathSync.native(encodeName(name), 'buffer'));
}

/**
 * Returns the absolute target of a symbolic link, even a dangling one, or undefined if `name` is not a link.
 */
export function linkTarget(name: string): string | undefined {
  try {
    const target = decodeName(readlinkSync(encodeName(name), 'buffer'));
    return resolve(realPath(dirname(name)), target);
  } catch {
    return undefined;
  }
}

/** `[USER@]HOST:`, as scp takes it. An IPv6 address is in brackets, and no part starts with a dash. */
const HOST = /^((?:\w[\w.@\\-]*@)?(?:\w[\w.-]*|\[[\w:.%]+\])):/;

export function splitHost(name: string): { host?: string; path: string } {
  const [start = '', host] = HOST.exec(name) ?? [];
  return { host, path: name.slice(start.length) };
}

/** Whether a name has a prefix such as `web1:` or `journal:`, and is not the name of a local file. */
export function isAddress(name: string): boolean {
  if (!HOST.test(name)) return false;
  try {
    lstatSync(encodeName(name));
    return false;
  } catch {
    return true;
  }
}

/** Returns an absolute path. An address (see `isAddress`) is returned unchanged. */
export function fullPath(name: string): string {
  if (isAddress(name)) return name;
  const isFolderLost = !isAbsolute(name) && process.cwd().includes(LOST_BYTE);
  return isFolderLost ? resolve(realPath('.'), name) : resolve(name);
}

export function namesIn(folder: string): string[] {
  return readdirSync(encodeName(folder), 'buffer').map(decodeName);
}

/** The kernel's own copy of the arguments or the environment. It is empty where /proc is missing. */
function wordsOfProcess(file: 'cmdline' | 'environ'): string[] {
  try {
    return decodeName(readFileSync(`/proc/self/${file}`))
      .split('\0')
      .slice(0, -1);
  } catch {
    return [];
  }
}

/** Restores the non-UTF-8 bytes that Node replaced in `args`, which must be the process's last arguments. */
export function exactArguments(args: readonly string[]): readonly string[] {
  if (!args.some((word) => word.includes(LOST_BYTE))) return args;
  const exact = wordsOfProcess('cmdline').slice(-args.length);
  return exact.length === args.length ? exact : args;
}

export function exactVariable(name: string): string | undefined {
  const value = process.env[name];
  if (!value?.includes(LOST_BYTE)) return value;
  const exact = wordsOfProcess('environ').find((word) => word.startsWith(`${name}=`));
  return exact?.slice(name.length + 1) ?? value;
}

const NAMED_CONTROLS: Readonly<Record<string, string>> = { '\t': '\\t', '\n': '\\n', '\r': '\\r' };

/**
 * Escapes the control characters of a name, a key or a value, so that it can neither break a row nor control
 * a terminal. All such text must go through here before it is printed.
 */
export function printable(text: string): string {
  return text.replace(
    /[\p{Cc}\udc80-\udc9f]/gu,
    (control) =>
      NAMED_CONTROLS[control] ??
      `\\x${(control.charCodeAt(0) & 0xff).toString(16).padStart(2, '0')}`,
  );
}
