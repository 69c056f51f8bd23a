// When no rows are left, shows which step removed the last of them, and offers to undo it.
import { toHex } from '../../../../kit';
import { counted } from '../../../../system/numbers';
import { throttled } from '../../../../system/pacing';
import { type Frame, type Label, pack } from '../../../../tk';
import type { FeatureHost } from '../../host';
import type { Step } from '../../model/chain';
import type { ShownRows } from '../../model/shown-rows';
import { wordsOf } from '../step-words';

const CHECK_INTERVAL_MS = 100;

/** The first step after which no line is left, and how many lines reached it. */
function emptyingStep(
  steps: readonly Step[],
  { rows, source, isLoading }: ShownRows,
): { step: Step; linesBefore: number } | undefined {
  const { extract } = rows;
  const isSettled = source.isFollowing
    ? !source.isLoading && !extract?.isStopped
    : !isLoading && extract?.isComplete;
  if (!extract || !isSettled || extract.knownLines === 0 || extract.failure !== undefined)
    return undefined;
  let linesBefore = extract.knownLines;
  let at = -1;
  for (const step of steps.filter(({ isOn }) => isOn)) {
    const left = extract.linesLeftAfter((at += step.filters.length));
    if (left === 0) return { step, linesBefore };
    linesBefore = left;
  }
  return undefined;
}

export function explainEmptyResult({
  model: { chain, shown },
  window,
  widgets,
}: FeatureHost): void {
  const { area } = widgets;
  let box: { readonly frame: Frame; readonly words: Label } | undefined;
  let culprit: Step | undefined;

  /** A step that was not the last change cannot be undone alone, so it is switched off. */
  function undo(): void {
    if (culprit && chain.wasLastChanged(culprit)) chain.undo();
    else if (culprit) chain.change(culprit.id, { isOn: false });
    area.text.focus();
  }

  function build(): NonNullable<typeof box> {
    const frame = area.frame.frame('fRempty');
    const words = frame.label('words', { justify: 'center' });
    pack(
      { side: 'top', pady: 6 },
      words,
      frame.button('undo', { text: 'Undo this filter', command: undo }),
    );
    return { frame, words };
  }

  function update(): void {
    if (!window.isOpen) return;
    const found = emptyingStep(chain.steps, shown);
    // A followed log's scan is often a moment behind, which must not make the note flicker.
    if (!found && culprit && shown.rows.isBusy && shown.rows.lineCount === 0) return;
    culprit = found?.step;
    if (!found) return box?.frame.hide();
    const { frame, words } = (box ??= build());
    const background = area.text.cget('background');
    const given =
      found.step === chain.steps.find(({ isOn }) => isOn)
        ? 'of the log'
        : 'that the filters before it left';
    frame.configure({ background });
    words.configure({
      text: `Nothing is left after the filter\n${wordsOf(found.step.filters)}\nThat filter keeps none of the ${counted(found.linesBefore, 'line', 'lines')} ${given}.`,
      background,
      foreground: toHex(window.colors.text),
    });
    frame.place({ in: area.text.path, anchor: 'center', relx: 0.5, rely: 0.4 });
  }

  const updateSoon = throttled(CHECK_INTERVAL_MS, update);
  shown.changed.listen(updateSoon);
  window.restyled.listen(updateSoon);
  shown.replaced.listen(() => {
    culprit = undefined;
    box?.frame.hide();
    updateSoon();
  });
}
