// One entry of the journal, with the fields that xpg keeps.

/** Each value is valid UTF-8, held as a Latin-1 string: one character for each byte. */
export class JournalEntry {
  cursor: string = '';
  /** When the journal received the entry, in microseconds since the epoch. */
  microseconds: string = '';
  boot: string = '';
  host: string = '';
  identifier: string = '';
  command: string = '';
  pid: string = '';
  statedPid: string = '';
  unit: string = '';
  /** systemd's own entries name the unit that they are about. */
  subjectUnit: string = '';
  priority: string = '';
  message: string = '';
  readonly others: { readonly name: string; value: string }[] = [];

  /** The values of a repeated field are joined. */
  add({ name, property }: JournalField, value: string): void {
    if (property) {
      const earlier = this[property];
      const between = property === 'message' ? '\n' : ', ';
      this[property] = earlier === '' || earlier === value ? value : earlier + between + value;
      return;
    }
    const earlier = this.others.find((other) => other.name === name);
    if (earlier) earlier.value += `, ${value}`;
    else this.others.push({ name, value });
  }
}

type Property = Exclude<keyof JournalEntry, 'others' | 'add'>;

export interface JournalField {
  readonly name: string;
  readonly property?: Property;
  readonly isKept: boolean;
}

const PROPERTIES: Readonly<Record<string, Property | undefined>> = {
  __CURSOR: 'cursor',
  __REALTIME_TIMESTAMP: 'microseconds',
  _BOOT_ID: 'boot',
  _HOSTNAME: 'host',
  SYSLOG_IDENTIFIER: 'identifier',
  _COMM: 'command',
  _PID: 'pid',
  SYSLOG_PID: 'statedPid',
  _SYSTEMD_UNIT: 'unit',
  UNIT: 'subjectUnit',
  PRIORITY: 'priority',
  MESSAGE: 'message',
};

/** Fields that are dropped: they repeat another field, or are the same long text in each entry of a process. */
const LEFT_OUT: readonly string[] = `SYSLOG_RAW SYSLOG_TIMESTAMP _AUDIT_LOGINUID _AUDIT_SESSION
  _CAP_EFFECTIVE _CMDLINE _EXE _GID _MACHINE_ID _RUNTIME_SCOPE _SELINUX_CONTEXT
  _SOURCE_BOOTTIME_TIMESTAMP _SOURCE_MONOTONIC_TIMESTAMP _SOURCE_REALTIME_TIMESTAMP _STREAM_ID
  _SYSTEMD_CGROUP _SYSTEMD_INVOCATION_ID _SYSTEMD_OWNER_UID _SYSTEMD_SLICE
  _SYSTEMD_USER_SLICE`.split(/\s+/);

/**
 * Fields that start with two underscores give an entry's place in the journal. Only the cursor and time are
 * kept.
 */
export function fieldNamed(name: string): JournalField {
  const property = PROPERTIES[name];
  const isKept = !!property || !(name.startsWith('__') || LEFT_OUT.includes(name));
  return { name, property, isKept };
}
