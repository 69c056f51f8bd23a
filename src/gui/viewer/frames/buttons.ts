/** The buttons of the original, by the last part of their paths. A feature's command says what each does. */
export type ButtonName =
  | 'buttExit'
  | 'buttHelp'
  | 'buttSide'
  | 'buttClear'
  | 'buttOpts'
  | 'buttPrint'
  | 'buttSEARCH'
  | 'buttGETmatches'
  | 'buttcolor'
  | 'buttfont'
  | 'buttvars';

export type Press = (button: ButtonName) => unknown;
