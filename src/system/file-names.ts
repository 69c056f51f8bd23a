// A file's name is bytes, which need not be UTF-8, and Node loses those that are not. In xpg's
// strings each such byte is a lone surrogate, U+DC80 to U+DCFF, as it is in Python's.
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

/** The bytes of a name, or of any text that holds names. Node's file functions take them. */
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

/** The full path that a symbolic link holds, whether or not a file is there. Any other name has none. */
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

/** Whether a name starts as `web1:` or `journal:` does, and no file of this machine has it. */
export function isAddress(name: string): boolean {
  if (!HOST.test(name)) return false;
  try {
    lstatSync(encodeName(name));
    return false;
  } catch {
    return true;
  }
}

/** The name that leads to the same file from any folder. An address stays as it is. */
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

/** Takes the last arguments of this process as Node gave them, and puts back what it lost. */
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
 * Spells out the control characters of a name, a key or a value, so that it can neither break a row
 * nor drive a terminal. All such text that is printed goes through here.
 */
export function printable(text: string): string {
  return text.replace(
    /[\p{Cc}\udc80-\udc9f]/gu,
    (control) =>
      NAMED_CONTROLS[control] ??
      `\\x${(control.charCodeAt(0) & 0xff).toString(16).padStart(2, '0')}`,
  );
}
