// The client ID by which a session manager knows the window that this process restores.

const OPTION = '--sm-client-id=';

let previousId: string | undefined;

export function clientIdArgument(id: string): string {
  return OPTION + id;
}

/** Notes the id at the start of a command, and returns the other arguments. */
export function readClientId(args: readonly string[]): readonly string[] {
  if (!args[0]?.startsWith(OPTION)) return args;
  previousId = args[0].slice(OPTION.length);
  return args.slice(1);
}

/** Returns the ID once, for the first window. MATE passes it in the environment instead of an option. */
export function takeClientId(): string | undefined {
  const id = previousId || process.env.DESKTOP_AUTOSTART_ID || undefined;
  previousId = undefined;
  delete process.env.DESKTOP_AUTOSTART_ID;
  return id;
}
