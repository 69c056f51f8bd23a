// What is typed in "Add a source", and the operand that it stands for.
import { type Operand, addressOf } from '../../../../query';
import { UserError } from '../../../../system/errors';
import { isAddress, printable } from '../../../../system/file-names';
import { expandedPath } from '../../../../system/files';
import { statsOf } from '../../../../text';

const JOURNAL = 'journal:';

export interface KindWords {
  readonly title: string;
  /** The caption of the entry that holds `what`. */
  readonly caption: string;
  readonly hint: string;
  readonly hasHost?: boolean;
}

export const KINDS = {
  file: {
    title: 'Files or folders on this machine',
    caption: 'Path',
    hint: 'A log, a folder of logs or an archive, such as /var/log.',
  },
  journal: {
    title: "This machine's systemd journal",
    caption: 'Unit (optional)',
    hint: 'A unit, such as nginx.service, or nothing for the whole journal.',
  },
  hostFile: {
    title: 'Files on another host, through ssh',
    caption: 'Path',
    hint: 'The host as ssh knows it, such as ann@web1, and a path such as /var/log.',
    hasHost: true,
  },
  hostJournal: {
    title: "Another host's journal, through ssh",
    caption: 'Unit (optional)',
    hint: 'The host as ssh knows it, such as ann@web1. No unit means the whole journal.',
    hasHost: true,
  },
  command: {
    title: 'The output of a command',
    caption: 'Command',
    hint: 'A shell command, such as: docker logs --timestamps web',
  },
} as const satisfies Record<string, KindWords>;

export type Kind = keyof typeof KINDS;

export interface SourceForm {
  readonly kind: Kind;
  readonly host: string;
  /** A path, a unit or a command. */
  readonly what: string;
  readonly label: string;
}

function localPath(typed: string): string {
  const path = expandedPath(typed);
  if (statsOf(path)) return path;
  // An address, such as `host:path`, is read as on the command line.
  if (isAddress(typed)) return typed;
  throw new UserError(`There is no file or folder ${printable(path)}.`);
}

function onHost(host: string, path: string): string {
  if (host === '') throw new UserError('Name the host.');
  const address = `${host}:${path}`;
  if (addressOf({ path: address }).host === host) return address;
  throw new UserError(`"${printable(host)}" is not a host name. Write HOST or USER@HOST.`);
}

/** Throws a UserError that says what is missing or wrong. */
export function operandOf(form: SourceForm): Operand {
  const [host, what, label] = [form.host, form.what, form.label].map((text) => text.trim());
  const named = label ? { label } : {};
  if (form.kind === 'journal') return { path: JOURNAL + what, ...named };
  if (form.kind === 'hostJournal') return { path: onHost(host, JOURNAL + what), ...named };
  if (what === '') throw new UserError(`Type the ${KINDS[form.kind].caption.toLowerCase()}.`);
  if (form.kind === 'command') return { path: what, isCommand: true, ...named };
  return { path: form.kind === 'file' ? localPath(what) : onHost(host, what), ...named };
}

export function formOf(operand: Operand): SourceForm {
  const { kind, host = '', path: what } = addressOf(operand);
  const rest = { host, what, label: operand.label ?? '' };
  if (kind === 'command') return { kind, ...rest };
  if (kind === 'journal') return { kind: host ? 'hostJournal' : kind, ...rest };
  return { kind: host ? 'hostFile' : 'file', ...rest };
}
