// Reads the notation of manual.ts.

export const words = (text = '') => text.match(/\S+/g) ?? [];

/** The names of a pinned list that are not among `found`. */
export const missing = (pinned, found) => words(pinned).filter((name) => !found.includes(name));

export function flagsOf(usage = '') {
  return [...usage.matchAll(/(--[\w-]+)(?: (\w[\w|-]*))?(?: \((.*?)\))?/g)].map(([, flag, value, preset]) => ({
    flag,
    takesValue: value !== undefined,
    choices: value?.includes('|') ? value.split('|') : [],
    preset,
  }));
}

/** The least and the most arguments that a usage takes. Their names are only words of the help. */
export function argumentCounts(usage) {
  const slots = usage.match(/[<[](?!options\])[^>\]]+/g) ?? [];
  const least = slots.filter((slot) => slot.startsWith('<')).length;
  return [least, slots.some((slot) => slot.endsWith('...')) ? Infinity : slots.length];
}
