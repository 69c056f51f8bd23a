// Other hosts for tests and the benchmark. A real sshd is ssh's ProxyCommand, so no socket is opened.
import { execFileSync } from 'node:child_process';
import { existsSync, mkdirSync, readFileSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { type KnownProcess, isRunning, signalIfRunning } from './processes';

const SYSTEM_PATH = '/usr/local/bin:/usr/bin:/bin:/usr/sbin:/sbin';
/** Every name that has not been added leads to this host. */
const ANY = 'any';
/** This appends the status line of the process `$pid` to the file `$list`. */
const RECORD = 'read -r stat <"/proc/$pid/stat" && printf "%s\\n" "$stat" >>"$list"';

export interface HostOptions {
  /** Variables for the far side, such as `TZ` or `PATH`. */
  readonly env?: Readonly<Record<string, string>>;
  /** The far side's PATH holds only these programs. */
  readonly tools?: readonly string[];
  /** The far side's login shell. The default is `sh`. */
  readonly shell?: string;
  /** Even root may read there only what the files' modes allow. */
  readonly obeysModes?: boolean;
}

function quoted(text: string): string {
  return `'${text.replaceAll("'", `'\\''`)}'`;
}

function programNamed(name: string): string {
  const found = SYSTEM_PATH.split(':')
    .map((folder) => join(folder, name))
    .find((path) => existsSync(path));
  if (!found) throw new Error(`${name} is not installed.`);
  return found;
}

function writeLines(path: string, lines: readonly string[]): void {
  writeFileSync(path, `${lines.join('\n')}\n`, { mode: 0o700 });
}

/** The processes in a list that RECORD wrote, if they still run. */
function runningIn(list: string): KnownProcess[] {
  const lines = existsSync(list) ? readFileSync(list, 'latin1').trim().split('\n') : [];
  return lines
    .map((stat) => ({
      pid: parseInt(stat),
      startTime: stat.slice(stat.lastIndexOf(')') + 2).split(' ')[19],
    }))
    .filter(isRunning);
}

/** Root's sshd needs its folder, and lets an account with a locked password in only through PAM. */
function settingsForRoot(): string[] {
  if (process.getuid?.() !== 0) return [];
  mkdirSync('/run/sshd', { recursive: true, mode: 0o755 });
  const status = execFileSync(programNamed('passwd'), ['-S'], { encoding: 'utf8' });
  return status.split(' ')[1].startsWith('L') ? ['UsePAM yes'] : [];
}

/**
 * Run a program with `env`, and its `ssh` reaches these hosts, which share this machine's files. The
 * host `gone` refuses, `hangs` never answers, and `stalls` lets the user in and then runs nothing.
 */
export class SshHosts {
  /** This PATH starts with the folder of a wrapper named `ssh`. */
  readonly env: { readonly PATH: string };
  /** The wrapper's path. */
  readonly ssh: string;
  private readonly folder: string;
  private readonly names = new Set<string>();

  /** Keys and settings go in `folder`, whose path must need no quoting. Call `close` at the end. */
  constructor(folder: string) {
    this.folder = folder;
    this.ssh = join(folder, 'bin/ssh');
    this.env = { PATH: `${folder}/bin:${process.env.PATH}` };
    mkdirSync(join(folder, 'bin'), { recursive: true });
    for (const key of ['host-key', 'user-key'])
      execFileSync('ssh-keygen', ['-q', '-t', 'ed25519', '-N', '', '-f', join(folder, key)]);
    const hostKey = readFileSync(join(folder, 'host-key.pub'), 'utf8').trim();
    writeLines(join(folder, 'known_hosts'), [`test-host ${hostKey}`]);
    writeLines(join(folder, 'sshd_config'), [
      `HostKey ${folder}/host-key`,
      `AuthorizedKeysFile ${folder}/user-key.pub`,
      'AuthenticationMethods publickey',
      'StrictModes no',
      'PermitUserRC no',
      'DisableForwarding yes',
      'LogLevel QUIET',
      ...settingsForRoot(),
    ]);
    writeLines(this.ssh, [
      '#!/bin/sh',
      `pid=$$ list=${folder}/clients; ${RECORD}`,
      `exec ${programNamed('ssh')} -F ${folder}/ssh_config "$@"`,
    ]);
    this.add(ANY);
    this.add('stalls');
    writeLines(this.pathOf('stalls', 'login'), ['#!/bin/sh', 'cat >/dev/null; exit']);
  }

  /** Gives a host a home, settings and connections of its own. Adding it again changes its settings. */
  add(name: string, { env = {}, tools, shell = 'sh', obeysModes }: HostOptions = {}): this {
    const path = (file: string): string => this.pathOf(name, file);
    this.names.add(name);
    mkdirSync(path('home'), { recursive: true });
    rmSync(path('tools'), { recursive: true, force: true });
    mkdirSync(path('tools'));
    for (const tool of tools ?? []) symlinkSync(programNamed(tool), path(`tools/${tool}`));
    const variables = { PATH: tools ? path('tools') : SYSTEM_PATH, ...env };
    const limiter =
      obeysModes && process.getuid?.() === 0
        ? `${programNamed('setpriv')} --bounding-set=-dac_override,-dac_read_search`
        : '';
    writeLines(path('login'), [
      '#!/bin/sh',
      `pid=$$ list=${path('commands')}; ${RECORD}`,
      // The user's own shell may stand between sshd and this script.
      'pid=$PPID; while read -r stat <"/proc/$pid/stat"; do',
      '  case $stat in *"(sshd"*) break ;; esac; set -- ${stat##*)}; pid=$2',
      'done',
      `list=${path('servers')}; ${RECORD}`,
      ...Object.entries(variables).map(([key, value]) => `export ${key}=${quoted(value)}`),
      `cd && exec ${limiter} ${programNamed(shell)} -c "$SSH_ORIGINAL_COMMAND"`,
    ]);
    writeLines(path('proxy'), [
      '#!/bin/sh',
      `echo >>${path('attempts')}`,
      `[ -e ${path('down')} ] && exit 1`,
      `exec ${programNamed('sshd')} -i -e -f ${this.folder}/sshd_config -o 'SetEnv HOME=${path('home')}' -o 'ForceCommand ${path('login')}'`,
    ]);
    this.writeClientSettings();
    return this;
  }

  /** The folder that `~` and relative paths stand for on a host. */
  homeOf(name: string = ANY): string {
    return this.pathOf(name, 'home');
  }

  /** How many times a connection to the host has been tried, also while it was down. */
  attemptsAt(name: string = ANY): number {
    const path = this.pathOf(name, 'attempts');
    return existsSync(path) ? readFileSync(path).length : 0;
  }

  /** Cuts the host's live connections. New ones succeed. */
  drop(name: string = ANY): void {
    this.signalServers(name, 'SIGKILL');
  }

  /** The host's live connections go silent and stay open, as when a cable is pulled. */
  freeze(name: string = ANY): void {
    this.signalServers(name, 'SIGSTOP');
  }

  /** Cuts the host's live connections, and refuses new ones until `bringUp`. */
  takeDown(name: string = ANY): void {
    writeFileSync(this.pathOf(name, 'down'), '');
    this.drop(name);
  }

  bringUp(name: string = ANY): void {
    rmSync(this.pathOf(name, 'down'), { force: true });
  }

  /** The `ssh` processes that still run. */
  clients(): KnownProcess[] {
    return runningIn(join(this.folder, 'clients'));
  }

  /** The far side's shells that still run. */
  commandsOn(name: string = ANY): KnownProcess[] {
    return runningIn(this.pathOf(name, 'commands'));
  }

  close(): void {
    for (const client of this.clients()) signalIfRunning(client, 'SIGKILL');
    for (const name of this.names) {
      this.drop(name);
      for (const command of this.commandsOn(name)) signalIfRunning(command, 'SIGKILL');
    }
  }

  private pathOf(name: string, file: string): string {
    return join(this.folder, 'hosts', this.names.has(name) ? name : ANY, file);
  }

  private signalServers(name: string, signal: NodeJS.Signals): void {
    for (const server of runningIn(this.pathOf(name, 'servers'))) signalIfRunning(server, signal);
  }

  /** No ProxyCommand holds the host's name, since ssh would give that to a shell. */
  private writeClientSettings(): void {
    const { folder } = this;
    const proxies = [...this.names].map((name) => [name, this.pathOf(name, 'proxy')]);
    writeLines(join(folder, 'ssh_config'), [
      ...[
        ...proxies,
        ['gone', 'false'],
        ['hangs', `sh -c 'cat >/dev/null; exit'`],
        ['*', this.pathOf(ANY, 'proxy')],
      ].flatMap(([name, command]) => [`Host ${name}`, `ProxyCommand ${command}`]),
      `IdentityFile ${folder}/user-key`,
      'IdentitiesOnly yes',
      'IdentityAgent none',
      'HostKeyAlias test-host',
      `UserKnownHostsFile ${folder}/known_hosts`,
      'StrictHostKeyChecking yes',
      // The default exchange takes several times as long.
      'KexAlgorithms curve25519-sha256',
      'LogLevel ERROR',
    ]);
  }
}
