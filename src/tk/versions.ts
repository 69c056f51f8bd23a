// Every difference between Tcl/Tk 8.6 and 9. The rest of the binding reads this table, or uses only what
// works alike in both: full paths, `trace add`, and `winfo pixels` for a distance.

/** One kind of event that scrolls. */
export interface WheelEvent {
  readonly sequence: string;
  /** Converts the event's `%D` to wheel notches, positive towards the user. The result may be a fraction. */
  notches(delta: number): number;
}

export type WheelModifier = '' | 'Shift' | 'Control';

export interface TkVersion {
  /** The value of XPG_TK that selects this version. */
  readonly name: string;
  /** Distributions name the libraries differently, so each name is tried in turn. */
  readonly tclFiles: readonly string[];
  readonly tkFiles: readonly string[];
  readonly debianPackage: string;
  /** The C type of lengths and counts, which Tcl 9 calls Tcl_Size. */
  readonly sizeType: 'int' | 'intptr_t';
  /** Whether a character beyond the BMP is one character to Tcl, or two as in JavaScript. */
  readonly countsCodePoints: boolean;
  /** Whether bytes that are not UTF-8 are an error, in a file's name too. */
  readonly decodesStrictly: boolean;
  /** Whether a path that starts with `~` is in a home folder. */
  readonly expandsTilde: boolean;
  /** Whether each start of Tk runs `ps`, `xrdb` and more, to guess the desktop's scale. */
  readonly probesDesktop: boolean;
  wheelEvents(modifier: WheelModifier): WheelEvent[];
  /** Whether this release crashes on a colour emoji unless libXft is 2.3.5 or later. */
  needsColorXft(patchLevel: string): boolean;
}

const DELTA_OF_A_NOTCH = 120;
/** A touchpad reports pixels. Tk's text widget scrolls by this many for a notch. */
const PIXELS_OF_A_NOTCH = 30;

function sequenceOf(modifier: WheelModifier, event: string): string {
  return modifier ? `<${modifier}-${event}>` : `<${event}>`;
}

const TK_8_6: TkVersion = {
  name: '8.6',
  tclFiles: ['libtcl8.6.so', 'libtcl8.6.so.0', 'libtcl86.so'],
  tkFiles: ['libtk8.6.so', 'libtk8.6.so.0', 'libtk86.so'],
  debianPackage: 'tk8.6',
  sizeType: 'int',
  countsCodePoints: false,
  decodesStrictly: false,
  expandsTilde: true,
  probesDesktop: false,
  wheelEvents: (modifier) => [
    { sequence: sequenceOf(modifier, 'Button-4'), notches: () => -1 },
    { sequence: sequenceOf(modifier, 'Button-5'), notches: () => 1 },
  ],
  needsColorXft: (patchLevel) => Number(patchLevel.split('.')[2]) < 11,
};

const TK_9: TkVersion = {
  name: '9',
  tclFiles: ['libtcl9.0.so'],
  tkFiles: ['libtcl9tk9.0.so'],
  debianPackage: 'tk9.0',
  sizeType: 'intptr_t',
  countsCodePoints: true,
  decodesStrictly: true,
  expandsTilde: false,
  probesDesktop: true,
  wheelEvents: (modifier) => {
    // A touchpad's delta packs two signed 16-bit values. The high one is horizontal, like Shift with the
    // wheel.
    const sideways = (delta: number): number => -(delta >> 16) / PIXELS_OF_A_NOTCH;
    const down = (delta: number): number => -((delta << 16) >> 16) / PIXELS_OF_A_NOTCH;
    const turned = (delta: number): number => -delta / DELTA_OF_A_NOTCH;
    return [
      { sequence: sequenceOf(modifier, 'MouseWheel'), notches: turned },
      { sequence: sequenceOf(modifier, 'TouchpadScroll'), notches: down },
      ...(modifier === 'Shift' ? [{ sequence: '<TouchpadScroll>', notches: sideways }] : []),
    ];
  },
  needsColorXft: () => false,
};

/** The first installed version is used. 8.6 comes first because the window then looks like the original's. */
export const TK_VERSIONS: readonly TkVersion[] = [TK_8_6, TK_9];
