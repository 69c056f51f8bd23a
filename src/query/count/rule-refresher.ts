// Decides when a live count by pattern learns its rules again. New rules mean counting the index again.
import type { PatternRules } from '../../log/record/format';
import { now } from '../../system/clock';
import type { EntryIndex } from '../entry-index/entry-index';

/** While the index fills, patterns are learnt at most this often, and in about an eighth of the time at most. */
const PREVIEW_INTERVAL_MS = 250;
const INDEXING_PER_PREVIEW = 8;
/** A followed log with more skeletons than this is learnt again only once they have grown by a tenth. */
const FEW_SKELETONS = 1000;
const GROWTH_TO_RELEARN = 1.1;

export class RuleRefresher {
  private rules?: PatternRules;
  private learntFrom: number = 0;
  private previewDue: number = 0;
  private hasCaughtUp: boolean = false;

  async rulesFor({ skeletons, isCaughtUp, document }: EntryIndex): Promise<PatternRules> {
    const { learnable, areRulesFinal } = skeletons;
    const isWorthIt =
      !this.hasCaughtUp ||
      document.isFinal ||
      learnable <= FEW_SKELETONS ||
      learnable >= GROWTH_TO_RELEARN * this.learntFrom;
    const isDue = isCaughtUp ? isWorthIt : !this.hasCaughtUp && now() >= this.previewDue;
    this.hasCaughtUp ||= isCaughtUp;
    if (this.rules && !isDue && !areRulesFinal) return this.rules;
    const started = now();
    this.rules = await skeletons.learn();
    this.learntFrom = learnable;
    this.previewDue =
      now() + Math.max(PREVIEW_INTERVAL_MS, INDEXING_PER_PREVIEW * (now() - started));
    return this.rules;
  }
}
