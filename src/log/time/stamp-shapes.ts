// The shapes that a timestamp can have. To read another, add a row.
//
// Y and y are a year of four and of two digits. m and d are a month and a day of one digit or two,
// and M and D of exactly two. b is a month's name. A dash is any separator within a date, and an
// underscore any between a date and a clock. T is a clock, and C one with no separators; each may
// have a fraction, AM or PM, and a zone. E is an epoch, A a label of TAI64N, and B the seconds
// since boot. A weekday may come before any date.

export interface StampShape {
  readonly notation: string;
  /** How much a line of this shape counts in a vote. Shapes with fewer parts match by chance more often. */
  readonly weight: number;
  /** The shape is easily confused with other text, so it needs half of the lines or a key for a time. */
  readonly isWeak?: boolean;
}

/** The shape of `2026-03-01T14:05:30Z`. */
export const ISO_NOTATION = 'Y-m-d_T';

function rows(weight: number, isWeak: boolean, notations: string): StampShape[] {
  return notations.split(' ').map((notation) => ({ notation, weight, isWeak }));
}

export const STAMP_SHAPES: readonly StampShape[] = [
  ...rows(1, false, 'Y-m-d_T d-m-Y_T m-d-Y_T y-m-d_T d-m-y_T m-d-y_T Y-m-d_C YMD_T YMD_C yMD_T'),
  ...rows(
    1,
    false,
    'd-b-Y_T d-b-y_T Y-b-d_T b-d-Y_T b-d_T_Y d-b_T_Y T_Y-m-d T_d-m-Y T_m-d-Y T_d-b-Y T_b-d-Y',
  ),
  ...rows(0.97, false, 'b-d_T d-b_T m-d_T d-m_T MD_T'),
  ...rows(0.95, true, 'yMD_C YMDC MD_C'),
  ...rows(0.9, false, 'T B A'),
  ...rows(0.8, true, 'E'),
  ...rows(0.6, true, 'Y-m-d d-m-Y m-d-Y d-b-Y b-d-Y'),
];

/** By their first three letters: English, then other languages of Europe where they differ. */
export const MONTH_NAMES: readonly string[] = [
  'jan ene gen',
  'feb fév fev',
  'mar mär mrz mrt',
  'apr avr abr',
  'may mai mag mei maj',
  'jun giu',
  'jul lug',
  'aug aoû ago',
  'sep set',
  'oct okt ott out',
  'nov',
  'dec dez déc dic',
];

export const WEEKDAY_NAMES = 'mon tue wed thu fri sat sun';

/** Offsets from UTC in hours. NaN marks a name that is too ambiguous to have a default. */
export const ZONE_NAMES: Readonly<Record<string, number>> = {
  UTC: 0,
  GMT: 0,
  WET: 0,
  WEST: 1,
  BST: 1,
  CET: 1,
  CEST: 2,
  MEZ: 1,
  MESZ: 2,
  EET: 2,
  EEST: 3,
  MSK: 3,
  SAST: 2,
  SGT: 8,
  HKT: 8,
  AWST: 8,
  JST: 9,
  KST: 9,
  ACST: 9.5,
  ACDT: 10.5,
  AEST: 10,
  AEDT: 11,
  NZST: 12,
  NZDT: 13,
  BRT: -3,
  EST: -5,
  EDT: -4,
  CDT: -5,
  MST: -7,
  MDT: -6,
  PST: -8,
  PDT: -7,
  AKST: -9,
  AKDT: -8,
  HST: -10,
  CST: NaN,
  IST: NaN,
  AST: NaN,
};

/** The possible offsets, in hours, of names that several zones share. `--zone` chooses among them. */
export const SHARED_ZONE_NAMES: Readonly<Record<string, readonly number[]>> = {
  AST: [-4, 3],
  BST: [1, 6, 11],
  CDT: [-5, -4],
  CST: [-6, -5, 8, 9.5],
  EST: [-5, 10],
  IST: [5.5, 1, 2],
  MST: [-7, 8],
  PST: [-8, 8],
};
