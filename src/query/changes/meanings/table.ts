// What lines mean, as phrases that Unix systems and common servers share. The first row that fits a
// message decides. Each row's example is its test. See docs/reference/changes.md.

export type Meaning =
  /** Something ran out, broke or hung. Once is enough. */
  | 'grave'
  /** A program died. Once is enough, unless it was being stopped. */
  | 'crash'
  /** A service could not start or go on. That is trouble if it stays down or keeps failing. */
  | 'cannot-run'
  /** Work was slow or had to wait. It is judged as a `failure` is. */
  | 'slow'
  /** An ordinary failure. It is trouble if it rises above its usual rate, and lasts. */
  | 'failure'
  /** A failure that names another party. It ranks after the causes. */
  | 'effect'
  /**
   * Something was done on purpose. A change is never trouble, but is listed first if trouble follows at once.
   */
  | 'change'
  | 'stop'
  | 'start'
  /** The whole machine starts or stops, and errors around that time are usual. */
  | 'boot'
  | 'install'
  /** The line looks like a failure or an event, but says nothing about health. */
  | 'normal'
  /** No row fits, and neither the level nor the words indicate a failure. */
  | 'routine';

/** A group named `service` in the phrase names what the line is about. */
export type MeaningRule = readonly [meaning: Meaning, phrase: RegExp, example: string];

/** Such timers and helpers fail on many healthy machines, and nothing waits for them. */
const HOUSEKEEPING =
  'fwupd|firmware|motd|message of the day|apt-daily|daily apt|man-db|makecache|wait-online|wait for network|network to be configured|kdump|crash recovery kernel|plymouth|grub|e2scrub|fstrim|rngd|entropy|getty|tracker-|gnome-|gsd-|xdg-|gvfs|evolution-|pulseaudio|pipewire|snap\\.|app-|user@|session-|run-|apport|whoopsie|update-notifier|ua-timer|packagekit|bluetooth|sssd-|modules-load|load kernel modules|vconsole|console-setup|cloud-final|rc-local|smartmontools|ipmi|hv_|mdmonitor';

// prettier-ignore
export const ROWS: readonly MeaningRule[] = [
  // Parts of a stack trace, and text that only quotes words of failure.
  ['normal', /(^|\s\s)(File ".*", line \d+|at [\w$.<>/]+ ?\(.*\)$|at \S+:\d+:\d+$|from \S+:\d+:in |\.\.\. \d+ (more|common))|Traceback \(most recent call last\):?$|^During handling of the above|^The above exception was/, 'nova.api   File "/srv/app/db.py", line 88, in fetch'],
  ['normal', /^(Call Trace:|RIP: |RSP: |Modules linked in:|Hardware name:|Code: |\[<[\da-f]+>\]|(\? )?\w+\+0x[\da-f]+\/0x)/, '? do_page_fault+0x2b/0x70'],
  ['normal', /^(DETAIL|STATEMENT|HINT|CONTEXT|QUERY): /, 'STATEMENT:  SELECT error FROM jobs'],
  ['normal', /^\s*#|^\++ |\bCOMMAND=|\bCMD \(|^(Kernel )?command line|-XX:|\[DEBUG\]/i, 'Command line: root=/dev/sda1 ro panic=10'],
  // Clients that are refused.
  ['normal', /Failed (password|publickey|none|keyboard-interactive\S*) for|[Ii]nvalid user |\[preauth\]|authentication failures?;|pam_\w+\(|maximum authentication attempts|Too many authentication failures|POSSIBLE BREAK-IN|(kex|ssh)_(exchange_identification|dispatch_run_fatal)|Did not receive identification|Bad protocol version|Received disconnect from|banner exchange|Unable to negotiate with|Could not load host key/, 'Failed password for root from 203.0.113.9 port 4022 ssh2'],
  ['normal', /SASL \S+ authentication failed|auth failed, \d+ attempts|lost connection after [A-Z]+ from|NOQUEUE: reject|does not resolve to address|Relay access denied|failed log-?in|log-?in (attempt )?failed(?! for user ')|invalid (username or password|HTTP_HOST)/i, 'warning: unknown[203.0.113.9]: SASL LOGIN authentication failed'],
  ['normal', /(open|stat)\(\) ".*" failed \(2: |" is not found \(2: |directory index of .* is forbidden|access forbidden by rule|File does not exist: |script .* not found or unable to stat|Primary script unknown|client denied by server configuration|AH0(0126|1276|1797)|ModSecurity: |SSL_do_handshake\(\) failed.*client: |TLS handshake error from|client (prematurely )?closed (keepalive )?connection|client sent invalid/, 'open() "/var/www/wp-login.php" failed (2: No such file or directory)'],
  ['normal', /^(audit: )?type=\d+ audit\(|apparmor="|\bavc: +denied|^(USER|SERVICE|CRED|SYSCALL|PROCTITLE)\w* |\[UFW |\bIN=\S* OUT=\S* .*SRC=/, 'audit: type=1400 audit(1.2:3): apparmor="DENIED" operation="open"'],
  // Harmless forms of grave phrases.
  ['normal', /(I\/O error|medium error|timeout).*\b(loop|sr|fd|nbd|zram)\d+\b|\b(sr|fd)\d+\b.*error/i, 'blk_update_request: I/O error, dev loop3, sector 0'],
  ['normal', /status=(143|130|129|15\/TERM|2\/INT|1\/HUP)\b|\bSIGTERM \(SignalException\)|(terminated|killed) (due to|by|with) (signal (15|SIGTERM)|(SIG)?TERM|HUP)\b|was sent SIG(TERM|HUP)|RECEIVED SIGNAL 15/, 'web.service: Main process exited, code=exited, status=143/n/a'],
  ['normal', new RegExp(`^(Failed to start |Unit |Dependency failed for ).*(${HOUSEKEEPING})|^\\S*(${HOUSEKEEPING})\\S*\\.(service|scope|socket|mount)\\b|^init: (plymouth|failsafe|tty|ureadahead)`, 'i'), "fwupd-refresh.service: Failed with result 'exit-code'."],
  ['normal', /[,;:.(-] ?(ignor(ed|ing)|skipping)\b|\b(0|no|without) (errors?|failures?|failed)\b|\b(errors?|failures?|failed)"?[=:] ?(0|null|nil|none|false|remount-ro)\b|has no updates available|Condition check resulted|^Reloading\.+$|journal files changed|\bdeprecat/i, 'Failed to read the product name, ignoring: Permission denied'],

  ['grave', /Out of memory: Kill|invoked oom-killer|OOM[ -]?kill(ed|er)\b(?! (en|dis)abled)|result 'oom-kill'/i, 'Out of memory: Killed process 4121 (java) total-vm:8123404kB'],
  ['grave', /\bout of memory\b(?!.* (killer|handler))|OutOfMemory(Error|Exception)\b|\bMemoryError\b|Cannot allocate memory|Allowed memory size of \d+ bytes exhausted|OOM command not allowed|std::bad_alloc/i, 'java.lang.OutOfMemoryError: Java heap space'],
  ['grave', /No space left on device|\bENOSPC\b|Disk quota exceeded|(disk|file ?system|table '.*') (is )?full\b|flood[ _]stage .*exceeded|(disk|memory) resource limit alarm set/i, 'could not write block 12: No space left on device'],
  ['grave', /I\/O error,? (on )?dev|Buffer I\/O error|critical (medium|target) error|Unrecovered read error|(EXT[234]-fs|BTRFS|F2FS-fs) (error|critical)|XFS .*(corruption|shutting down)|Remounting filesystem read-only|Aborting journal|exception Emask 0x\S+ SAct|failed command: (READ|WRITE)|Disk failure on|(Offline uncorrectable|unreadable \(pending\)) sectors/i, 'blk_update_request: I/O error, dev sdb, sector 88213'],
  ['grave', /Kernel panic|kernel BUG at|\bBUG: (unable to handle|kernel NULL|soft lockup|Bad page)|^Oops: |hard LOCKUP|blocked for more than \d+ seconds|detected stalls? on CPU|NETDEV WATCHDOG|Hardware Unit Hang|GPU HANG|fallen off the bus|\[Hardware Error\]|Uncorrect(ed|able) .*error|critical temperature reached|Under-?voltage detected/, 'INFO: task postgres:811 blocked for more than 120 seconds.'],
  ['grave', /Too many open files|too many (connections|clients)|connection slots are reserved|max number of clients reached|table full, dropping packet|worker_connections are not enough|reached (MaxRequestWorkers|MaxClients|pm\.max_children)|fork: (retry: )?Resource temporarily unavailable|unable to create (new )?native thread/i, 'FATAL:  sorry, too many clients already'],
  ['grave', /checksum mismatch|(database|table|page|index|block)\b.{0,60} (is corrupt|corruption on|marked as crashed)|disk image is malformed|invalid page in block/i, "Table './shop/orders' is marked as crashed and should be repaired"],
  ['grave', /\b[Ii]nstallation failed\b|dpkg: error processing|dpkg returned an error code/, 'dpkg: error processing package libc6 (--configure):'],

  ['crash', /^(?<service>[\w.-]+)\[\d+\]:? (segfault at|general protection|trap (divide|invalid))|^traps: .* general protection/, 'indexer[2210]: segfault at 0 ip 000055d0 sp 00007ffd error 4'],
  ['crash', /^Process \d+ \((?<service>[^)]+)\) of user \d+ dumped core/, 'Process 2210 (indexer) of user 998 dumped core.'],
  ['crash', /^(?<service>[\w@.:\\-]+)\.service:? .*(code=dumped|code=killed, status=(4|6|7|9|11)\/|Watchdog timeout)/, 'queue.service: Main process exited, code=killed, status=11/SEGV'],
  ['crash', /^exited: (?<service>\S+) \(terminated by SIG.*not expected/, 'exited: worker (terminated by SIGKILL; not expected)'],
  ['crash', /Segmentation fault|\(core dumped\)|(terminated|killed|exited) (by|on|with|due to) signal (6|7|9|11)\b|got signal (6|11)\b|\bSIG(SEGV|ABRT|BUS)\b[ :(]|was sent SIGKILL|WORKER TIMEOUT|^panic: |^runtime error: .*(nil pointer|out of range)|panicked at |Assertion .* failed|FAILED assert|unrecoverable error|unexpected postmaster exit|stack smashing detected/, 'server process (PID 902) was terminated by signal 11: Segmentation fault'],

  ['cannot-run', /^(Unit )?(?<service>[\w@.:\\-]+)\.service:? (Failed with result|entered failed state|failed\.$|Start request repeated|.*code=exited,? status=[1-9]|Failed (at step|to execute))/, "api.service: Failed with result 'exit-code'."],
  ['cannot-run', /^Failed to start ((?<service>[\w@.-]+)\.service - |(?<description>[A-Z].*)\.$)/, 'Failed to start Order API.'],
  ['cannot-run', /^(exited|gave up|init): (?<service>\S+) (\(exit status [1-9].*not expected|entered FATAL state|respawning too fast|(main|pre-start) process .*terminated with status)/, 'gave up: worker entered FATAL state, too many start retries too quickly'],
  ['cannot-run', /Cannot find module '|(ModuleNotFound|Import)Error: |NoClassDefFoundError: |Could not find or load main class|error while loading shared libraries|cannot load such file|exec format error|executable file not found|unknown (command|flag|directive|variable) ["':]/, "Error: Cannot find module 'express'"],
  ['cannot-run', /Address already in use|\bEADDRINUSE\b|port (\d+ )?(is|was) already (in use|allocated)/i, 'bind() to 0.0.0.0:80 failed (98: Address already in use)'],
  ['cannot-run', /APPLICATION FAILED TO START|Application (run|startup) failed|failed to boot|CrashLoopBackOff|Back-off restarting failed|ImagePullBackOff|hook "[\w-]+".* failed: exit status|Failed to run module|deployment failed|^Aborting$|emergency mode/i, 'Back-off restarting failed container'],

  ['boot', /^Linux version \d|^Booting Linux|^systemd \S+ .*running in system mode|^-- (Re)?[Bb]oot|^Startup finished in .*\(kernel\)|^System is (powering down|rebooting)|^Reached target .*(Shutdown|Reboot|Power-?Off|Sleep)|^Stopped target .*(Multi-User|Graphical)|^PM: suspend (entry|exit)|^Cloud-init v\. .* running|\[origin software="rsyslogd".*\] (start|exiting on signal)/, 'Linux version 6.1.0-18-amd64 (builder@host) #1 SMP'],
  ['install', /^(install|upgrade|remove|purge) \S+:\w+ \S+ \S+$|^(Installed|Updated|Upgraded|Erased): \S+$/, 'upgrade openssl:amd64 3.0.9-1 3.0.11-1'],
  ['stop', /^Stopping (?<service>[\w@.-]+)\.service\b/, 'Stopping api.service - Order API...'],
  ['stop', /^(waiting for|stopped:) (?<service>\S+) (to stop$|\(exit status)/, 'waiting for worker to stop'],
  ['start', /^Start(ed|ing(?= \S+\.service)) ((?<service>[\w@.-]+)\.service\b|(?<description>[A-Z].*)\.$)/, 'Started Order API.'],
  ['start', /^(?<service>[\w@.-]+)\.service: (Succeeded|Deactivated successfully|Scheduled restart job|Service hold-?off time over)/, 'backup.service: Deactivated successfully.'],
  ['start', /^success: (?<service>\S+) entered RUNNING/, 'success: worker entered RUNNING state'],

  ['slow', /^duration: [\d.]+ ms +(statement|execute|plan)|\bslow (query|queries|request|operation|ops|fdatasync)\b|still waiting for \w+ on |Lock wait timeout|took too long|executing too slow|Long (GC|garbage collection)/i, 'process 812 still waiting for ShareLock on transaction 77 after 1000.1 ms'],
];

/** These rows fit only a message that its level or its words show to be a failure. */
// prettier-ignore
export const FAILURE_ROWS: readonly MeaningRule[] = [
  ['effect', /connection (was )?(refused|reset|closed|lost|timed out)|\bE(CONN(REFUSED|RESET)|TIMEDOUT|HOSTUNREACH|PIPE|NOTFOUND)\b|broken pipe|no route to host|unreachable|closed the connection|lost connection|has gone away|(cannot|can't|could ?n[o']t|unable to|failed to) (re)?(connect|reach|resolve)|name resolution|service not known/i, 'dial tcp 10.0.0.5:5432: connect: connection refused'],
  ['effect', /upstream|bad gateway|service unavailable|timed[ -]out|timeout\b|deadline exceeded|no server available|circuit (breaker )?(is )?open/i, 'no live upstreams while connecting to upstream'],
];

/** These rows fit only a message that is no failure. */
// prettier-ignore
export const ROUTINE_ROWS: readonly MeaningRule[] = [
  ['stop', /shutdown (request|complete|initiated)|shut(ting)? down\b|normal shutdown|^Stopping (?!User |Session )|received SIG(TERM|INT|QUIT)|SIG(TERM|INT|QUIT)\)? received|Handling signal: (term|int|quit)|exiting on signal/i, 'received fast shutdown request'],
  ['change', /\bSIGHUP\b|Handling signal: (hup|usr2)|\breload(ing|ed)\b|\breconfigur|\brestarting\b/i, 'received SIGHUP, reloading configuration files'],
  ['change', /\b(ALTER|DROP|TRUNCATE|RENAME|REVOKE) (TABLE|INDEX|ROLE|USER|DATABASE|SYSTEM|SCHEMA|VIEW|COLUMN|ALL|SELECT|INSERT|UPDATE)\b|\b(CONFIG SET|SET GLOBAL|FLUSHALL|LOCK TABLES?)\b/, 'statement: DROP INDEX orders_by_day'],
  ['change', /\b(config(uration)?|settings?|parameter|flag|password|policy|certificate)\b.{0,60}(?<!not )\b(changed|updated|applied|rotated|set to)\b|\b(deploying|deployed|rolling (out|back)|upgrading|upgraded|starting (\S+ )?version|(running|applying|applied) migrations?|failover)\b/i, 'parameter "work_mem" changed to "4MB"'],
];

/** With no level, or at that of a warning, these words make a message a failure. */
export const FAILURE_WORDS: RegExp =
  /\b(fail(s|ed|ure|ing)?|errors?|\w*exception|panic|fatal|crash(ed)?|timed out|refused|denied|unavailable|unreachable|unable|cannot|can't|could ?n[o']t|abort(ed|ing)|corrupt(ed)?|deadlock|is DOWN)\b|\wError\b/i;
