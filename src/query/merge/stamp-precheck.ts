// A cheap test for stamps, so that most settings and listings are rejected with no vote on their format.

/** A time of day, a run of digits, seconds since boot or a TAI64 label. A date alone suggests a change log. */
const LIKE_A_STAMP = /\d:\d\d|\d\d\.\d\d\.\d\d|\d{9}|\d{4}[ T_-]\d{6}|\d\.\d{3,9}\]|@4\w{15}/;
const HARDWARE_ADDRESS = /\b[\da-f]{2}(:[\da-f]{2}){5,}/gi;
/** This share of the lines that are not indented must look stamped. */
const LEAST_SHARE = 0.05;

export function mayHaveStamps(bytes: Buffer): boolean {
  const text = bytes.toString('latin1').replace(HARDWARE_ADDRESS, '');
  if (!LIKE_A_STAMP.test(text)) return false;
  const lines = text.split('\n');
  const stamped = lines.filter((line) => LIKE_A_STAMP.test(line));
  return stamped.length >= LEAST_SHARE * lines.filter((line) => /^\S/.test(line)).length;
}
