// The key that follows the current entry's request through all sources.
import { visibleText } from '../../../query';
import type { Contribution, FeatureHost } from '../host';
import { RequestFollower, entryInRow } from '../model/request';

const LABEL = 'Follow this request';
const NOTE_MS = 6000;

export function followRequest({ model, navigation, notices, closed }: FeatureHost): Contribution {
  const { chain, shown } = model;
  const follower = new RequestFollower(chain, shown, closed);

  function currentId(): string | undefined {
    const key = navigation.currentRow;
    return key === undefined ? key : entryInRow(shown.rows, key).id;
  }

  function follow(): void {
    const id = currentId();
    if (id === undefined)
      return notices.flash(
        'This entry has no request or trace id. To follow another value, use Find everywhere in Details (i).',
      );
    if (id !== follower.id) follower.follow(id);
    notices.flash(
      `Following ${visibleText(id)} in all sources, timed from its first entry. The key R goes back.`,
      NOTE_MS,
    );
  }

  function goBack(): void {
    follower.goBack();
    notices.flash('The request is no longer followed.');
  }

  return {
    commands: [
      {
        label: LABEL,
        labelNow: () => (follower.id === undefined ? LABEL : 'Stop following the request'),
        menu: 'Filter/entries',
        keys: ['R'],
        run: () => (follower.id === undefined ? follow() : goBack()),
      },
    ],
    onSelection: [{ label: LABEL, run: follow }],
  };
}
