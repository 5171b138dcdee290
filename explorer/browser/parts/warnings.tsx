import type { JSX } from 'preact';
import { counted } from '../../../util/words.ts';
import { useScope, useViewReply } from '../scope.tsx';
import { Cautions } from './words.tsx';

const MOST_OPEN = 2;

/** What was said when the files of the view's months were read. */
export function Warnings(): JSX.Element {
  const { against } = useScope().view;
  const replies = [
    useViewReply<string[]>('warnings', { carrier: undefined }),
    useViewReply<string[]>(against === undefined ? null : 'warnings', { carrier: undefined, period: against }),
  ];
  const texts = [...new Set(replies.flatMap(({ data = [], isStale }) => (isStale ? [] : data)))];
  if (texts.length <= MOST_OPEN) return <Cautions texts={texts} />;
  return (
    <details class="warnings">
      <summary>{counted(texts.length, 'warning')} from reading these months’ files</summary>
      <Cautions texts={texts} />
    </details>
  );
}
