// Turns successive reports into events, so that each episode begins once and ends once.
import { MINUTE } from '../../../log/time/civil-time';
import { NEAR } from '../episodes';
import type { Episode, Report } from '../report';
import { BloomFilter } from './bloom-filter';

export interface Announcement {
  readonly event: 'began' | 'ended';
  /** Episodes are numbered from 1, in the order in which they are announced. */
  readonly number: number;
  /** The episode, with the onset that was first announced. Trouble in a log with no times has none. */
  readonly episode?: Episode;
}

/** More evidence may move an episode's times by this much. */
const SLACK = MINUTE;
/** This many ended episodes are remembered one by one. Earlier ones are remembered as one range of time. */
const MOST_ENDED = 1000;

interface Announced {
  readonly number: number;
  readonly first: Episode;
  from: number;
  /** The last time at which the episode was known to be going on. */
  to: number;
  isOpen: boolean;
}

export class Announcer {
  private readonly announced: Announced[] = [];
  /** The patterns of the failures that were announced with no times. */
  private readonly undated: BloomFilter = new BloomFilter();
  private count: number = 0;
  /**
   * Episodes that ended by this time are not announced: they were over at the start, or long before the last
   * report.
   */
  private horizon?: number;
  private hasUndatedTrouble: boolean = false;

  get isInTrouble(): boolean {
    return this.hasUndatedTrouble || this.announced.some(({ isOpen }) => isOpen);
  }

  /** A log that has ended before its first report is a replay, in which every episode is announced. */
  takeAsReplay(): void {
    this.horizon ??= -Infinity;
  }

  /** With `isIdle`, no more of the log has come for a while, so nothing is gained by waiting. */
  take(report: Report, isIdle: boolean): Announcement[] {
    const { timeline } = report;
    const until = timeline?.until ?? -Infinity;
    const horizon = this.horizon ?? until;
    this.horizon = Math.max(horizon, until - NEAR);
    const episodes = (timeline?.episodes ?? []).toSorted((a, b) => a.onset - b.onset);
    const announcements: Announcement[] = [];
    const seen = new Set<Announced>();
    for (const episode of episodes) {
      const { onset, end = timeline?.now ?? onset, isOver, isCertain } = episode;
      let own = this.announced.filter(({ from, to }) => onset <= to + SLACK && end >= from - SLACK);
      // Trouble that comes back after its end was announced is announced again.
      if (!isOver && own.every(({ isOpen, to }) => !isOpen && end > to + SLACK)) own = [];
      if (own.length === 0) {
        if ((episode.end ?? Infinity) <= horizon || !(isCertain || isIdle)) continue;
        own = [{ number: ++this.count, first: episode, from: onset, to: end, isOpen: true }];
        this.announced.push(...own);
        announcements.push({ event: 'began', number: this.count, episode });
      }
      for (const each of own.filter(({ isOpen }) => isOpen)) {
        seen.add(each);
        each.from = Math.min(each.from, onset);
        each.to = end;
        const isLast = !episodes.some(
          (other) => other.onset > onset && other.onset <= each.to + SLACK,
        );
        if (isOver && isLast) announcements.push(this.end(each));
      }
    }
    // A longer log may show that what looked like trouble was harmless.
    for (const each of this.announced)
      if (each.isOpen && !seen.has(each) && until - each.to > NEAR)
        announcements.push(this.end(each));
    this.joinEarliestEnded();
    return [...announcements, ...this.takeUndated(report, isIdle)];
  }

  /** Bounds the memory of a long watch. The joined range covers its episodes, so none is announced again. */
  private joinEarliestEnded(): void {
    const ended = this.announced.filter(({ isOpen }) => !isOpen).sort((a, b) => a.to - b.to);
    while (ended.length > MOST_ENDED) {
      const earliest = ended.shift() as Announced;
      ended[0].from = Math.min(ended[0].from, earliest.from);
      this.announced.splice(this.announced.indexOf(earliest), 1);
    }
  }

  private end(announced: Announced): Announcement {
    const { number, first, to } = announced;
    announced.isOpen = false;
    return { event: 'ended', number, episode: { ...first, end: Math.max(first.onset, to) } };
  }

  private takeUndated({ verdict, timeline, findings }: Report, isIdle: boolean): Announcement[] {
    const hasTrouble = verdict === 'trouble' && !timeline?.episodes.length;
    const pattern = findings.at(0)?.example.pattern ?? '';
    const isNew = hasTrouble && isIdle && !this.hasUndatedTrouble && !this.undated.has(pattern);
    this.hasUndatedTrouble = hasTrouble && (this.hasUndatedTrouble || isNew);
    if (!isNew) return [];
    this.undated.add(pattern);
    return [{ event: 'began', number: ++this.count }];
  }
}
