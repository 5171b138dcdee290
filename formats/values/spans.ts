const CLOCKED = /^(\d+):([0-5]\d)(?::([0-5]\d(?:\.\d+)?))?$/;
const WORDED = /^(?:PT)?(?:(\d+) ?h[a-z]*\.? ?)?(?:(\d+) ?m[a-z]*\.? ?)?(?:(\d+) ?s[a-z]*\.?)?$/i;

/**
 * A length of time such as `1:05:12`, `1h 5m 12s` or `PT1H5M`, in seconds. `5:12` gives 312, and `isExact` is false:
 * those may as well be minutes.
 */
export function parseSpan(text: string): { amount: number; isExact: boolean } | undefined {
  const [, first, second, third] = CLOCKED.exec(text) ?? [];
  if (first && third === undefined) return { amount: 60 * Number(first) + Number(second), isExact: false };
  const parts = first ? [first, second, third] : WORDED.exec(text)?.slice(1);
  if (!parts?.some(Boolean)) return undefined;
  return { amount: parts.reduce((sum, part) => 60 * sum + Number(part ?? 0), 0), isExact: true };
}
