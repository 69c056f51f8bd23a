// Puts text in X's selections. selection-transfer.ts sends it to other programs.
import { type Pointer, callC, registerSizedCallback, viewBytes } from '../library';
import { toTclBytes } from '../strings';
import type { Widget } from '../widget';
import { windowHandle } from '../window-record';

const NOTHING: Buffer = Buffer.alloc(0);

/** Produces the text of the latest claim on PRIMARY. Tk asks only the widget that made that claim. */
let produceText: (() => string) | undefined;
let pendingBytes = NOTHING;

/**
 * A Tk_SelectionProc, whose offsets are in bytes. Tcl's `selection handle` is not used, since it counts
 * characters and miscounts emoji.
 */
function readPiece(_data: Pointer, offset: number, buffer: Pointer, room: number): number {
  if (offset === 0) pendingBytes = toTclBytes(produceText?.() ?? '');
  const count = pendingBytes.subarray(offset, offset + room).copy(viewBytes(buffer, room));
  if (count < room) pendingBytes = NOTHING;
  return count;
}

const pieceReader = registerSizedCallback(readPiece, 'Tcl_Size', [
  'void *',
  'Tcl_Size',
  'void *',
  'Tcl_Size',
]);

/** X's PRIMARY selection, with text that is produced only when it is asked for. */
export class PrimarySelection {
  private readonly lostCommand: string;
  private hasHandlers = false;

  /** `produce` must not throw. */
  constructor(
    private readonly owner: Widget,
    private readonly produce: () => string,
    onLost: () => void,
  ) {
    this.lostCommand = owner.register(onLost);
    owner.onDestroy(() => {
      if (produceText === produce) produceText = undefined;
    });
  }

  claim(): void {
    if (!this.hasHandlers) this.createHandlers();
    produceText = this.produce;
    this.owner.interp.call('selection', 'own', '-command', this.lostCommand, this.owner.path);
  }

  private createHandlers(): void {
    this.hasHandlers = true;
    const window = windowHandle(this.owner.interp.handle, this.owner.path);
    const atom = (name: string): number =>
      callC<number>('ulong Tk_InternAtom(void *, const char *)', window, name);
    for (const type of ['STRING', 'UTF8_STRING']) {
      callC(
        'void Tk_CreateSelHandler(void *, ulong, ulong, void *, void *, ulong)',
        ...[window, atom('PRIMARY'), atom(type), pieceReader(), null, atom(type)],
      );
    }
  }
}

/**
 * The text stays on the clipboard while the process has a window, or longer if a clipboard manager keeps it.
 */
export function copyToClipboard(owner: Widget, text: string): void {
  owner.interp.call('clipboard', 'clear');
  owner.interp.call('clipboard', 'append', '--', text);
}
