import type { JSX } from 'preact';
import { useEffect, useRef, useState } from 'preact/hooks';
import type { Section } from '../../../report/page/page.ts';
import type { Flags } from '../address.ts';
import { Chapter } from '../parts/figures.tsx';
import { Problem, Waiting } from '../parts/words.tsx';
import { usePeriodReply } from '../scope.ts';

/** The chapters under the map take seconds to work out, so they are asked for only while they are in view. */
export function Chapters({ subject, mayAsk }: { subject: Flags; mayAsk: boolean }): JSX.Element {
  const holder = useRef<HTMLDivElement>(null);
  const [isInView, setInView] = useState(false);
  useEffect(() => {
    const observer = new IntersectionObserver((entries) => setInView(entries.at(-1)?.isIntersecting ?? false), {
      rootMargin: '120px',
    });
    if (holder.current) observer.observe(holder.current);
    return () => observer.disconnect();
  }, []);
  const { data, error, isStale } = usePeriodReply<Section[]>(isInView && mayAsk ? 'chapters' : null, subject);
  return (
    <div ref={holder} class="chapters" aria-busy={isStale && isInView}>
      {error ? (
        <Problem error={error} />
      ) : (
        (data?.map((section) => <Chapter key={section.id} section={section} />) ?? (
          <Waiting text="Working out the rest of the page…" />
        ))
      )}
    </div>
  );
}
