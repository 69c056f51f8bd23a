// Adds templates to a log's format, and detects the shape of the stamps that each `<time>` captures.
import type { LogFormat } from '../record/format';
import type { SampledLines } from './sampled-lines';
import { STAMP_SHAPES } from '../time/stamp-shapes';
import { type StampChoice, StampVote } from '../time/stamp-vote';
import { type Template, namesOf } from '../templates/template';
import type { TemplateParser } from '../templates/template-parser';

function voteOnTimes(format: LogFormat, count: number, sample: SampledLines): StampChoice[] {
  const votes = Array.from({ length: count }, () => new StampVote(sample.modifiedAt));
  let number = 0;
  sample.walk(format, ({ parser, bytes }, startsEntry) => {
    const time = startsEntry && (parser as TemplateParser).timeSource;
    if (time) votes[time.index].addKeyed(number++, 'time', bytes, time.start, time.end);
  });
  return votes.map((vote) => vote.choose());
}

/** Stamps are voted on in `start`. The sample of the `whole` text is used only where that leaves a doubt. */
export function withTemplates(
  own: { format: LogFormat; doubt?: string },
  templates: readonly Template[],
  start: SampledLines,
  whole: SampledLines,
): { format: LogFormat; doubt?: string } {
  if (templates.length === 0) return own;
  const format = { ...own.format, templates };
  const isTimed = templates.map((template) => namesOf(template).includes('time'));
  if (!isTimed.includes(true)) return { ...own, format };
  let choices = voteOnTimes(format, templates.length, start);
  const isOpen = choices.map(({ doubt, stamps }, index) => doubt || (isTimed[index] && !stamps[0]));
  if (whole !== start && isOpen.some(Boolean)) {
    const later = voteOnTimes(format, templates.length, whole);
    choices = choices.map((choice, index) =>
      isOpen[index] && later[index].stamps.length > 0 ? later[index] : choice,
    );
  }
  const found = choices.flatMap(({ stamps }) => stamps);
  const stamps = [...found, ...format.stamps];
  return {
    format: {
      ...format,
      templates: choices.map(({ stamps }, index) => ({
        ...templates[index],
        notations: stamps.length > 0 ? stamps.map(({ notation }) => notation) : undefined,
      })),
      // A matching line may still arrive, so a default shape keeps the log from counting as unstamped.
      stamps: stamps.length > 0 ? stamps : [{ notation: STAMP_SHAPES[0].notation }],
    },
    doubt: found.length > 0 ? choices.find(({ doubt }) => doubt)?.doubt : own.doubt,
  };
}
