// What the manual promises, written as plainly as possible and with none of the product's code.
import { flightsOf, textOf } from './flights.ts';

const sizeOf = (part) => flightsOf(part.rows).length;
const rowsOf = (part) => textOf(part.rows);
const oldestFirst = (parts) => parts.toSorted((a, b) => a.time - b.time);
const distinct = (parts) => oldestFirst([...new Map(parts.map((part) => [rowsOf(part), part])).values()]);
const flightsIn = (parts) => new Set(parts.flatMap(({ rows }) => flightsOf(rows)));
const daysIn = (parts) => [...new Set(parts.flatMap(({ rows }) => rows.days))];
const shareDays = (a, b) => a.rows.days.some((day) => b.rows.days.includes(day));
const isWhole = ({ rows }) => rows.days.length > 25;
const hasWhole = (parts) => parts.some((part) => !part.append && isWhole(part));

/** How many flights of some parts the others lack. */
function lacked(parts, others) {
  const had = flightsIn(others);
  return [...flightsIn(parts)].filter((flight) => !had.has(flight)).length;
}

export class Manual {
  /** A month's `parts` are its one file, or its pieces, or both. Each has the `rows` that its file has of the month. */
  months = {};
  /** What each key in raw/ held when a backfill last took it, what has been put there since, and what it holds now. */
  taken = {};
  waiting = {};
  inRaw = {};
  failures = [];

  deliver({ name, file, time, isObject = false, append = false, force = false }) {
    if (file.fault) return void this.failures.push({ name, file, time });
    // A file with too many rejects has been read, so its months are known. Of an unreadable file, only its name can tell.
    const mainMonths = ({ months }) => Object.keys(months).filter((month) => !months[month].stray);
    const isMended = (failed) =>
      failed.name === name &&
      failed.time < time &&
      (failed.file.fault === 'rejects'
        ? mainMonths(failed.file).every((month) => mainMonths(file).includes(month))
        : mainMonths(file).some((month) => name.includes(month)));
    this.failures = this.failures.filter((failed) => !isMended(failed));

    const parts = Object.entries(file.months).map(([month, rows]) => ({
      month,
      rows,
      name,
      file,
      time,
      isObject,
      append,
    }));
    const versions = append && isObject ? this.versionsOf(parts) : [];
    for (const part of parts) {
      const month = this.monthOf(part.month);
      if (time < month.removedAt) continue;
      if (append) this.add(month, part, force, versions);
      else this.replace(month, { ...part, spills: !isWhole(part) && parts.some(isWhole) }, force);
    }
    for (const [key, month] of Object.entries(this.months)) {
      if (!file.months[key]) this.drop(month, (part) => versions.includes(part.time) && part.time < time);
    }
  }

  /** The times of the object's pieces that have the same days, or only more or fewer and mostly the same flights. */
  versionsOf(own, mayCompare = true) {
    const all = Object.values(this.months)
      .flatMap(({ parts, held }) => [...parts, ...held])
      .filter((part) => part.append && part.isObject && part.name === own[0].name);
    const dated = (parts, list) => parts.flatMap((part) => list(part.rows).map((each) => `${part.month} ${each}`));
    return all
      .map(({ time }) => time)
      .filter((time) => {
        const other = all.filter((part) => part.time === time);
        const [a, b] = [own, other].map((parts) => dated(parts, ({ days }) => days));
        const [gained, lost] = [a.some((day) => !b.includes(day)), b.some((day) => !a.includes(day))];
        if (gained === lost) return !gained;
        const [ours, theirs] = [own, other].map((parts) => new Set(dated(parts, flightsOf)));
        return (
          mayCompare && [...ours].filter((flight) => theirs.has(flight)).length > Math.min(ours.size, theirs.size) / 2
        );
      });
  }

  wouldLose(now, part) {
    const size = flightsIn(now).size;
    if (daysIn(now).some((day) => !part.rows.days.includes(day))) return true;
    if (!hasWhole(now) && isWhole(part)) return sizeOf(part) < size / 2;
    const carriers = now.flatMap(({ rows }) => rows.carriers);
    return lacked(now, [part]) > size / 10 || carriers.some((carrier) => !part.rows.carriers.includes(carrier));
  }

  replace(month, part, force, isOfHold = false) {
    const now = month.removedAt ? [] : month.parts;
    const isSame = now.length > 0 && distinct(now).length === 1 && rowsOf(now[0]) === rowsOf(part);
    const loses = now.length > 0 && !isSame && this.wouldLose(now, part);
    if (!isOfHold && (part.rows.stray || (part.spills && loses))) return this.holdStrays(month, part, now);
    if (!isOfHold && month.parts.some((other) => !other.append && other.time > part.time)) {
      if (now.length > 0 && lacked([part], now) > sizeOf(part) / 10) this.hold(month, { ...part, isPart: true });
      return;
    }
    if (loses && !force) return this.hold(month, { ...part, isPart: lacked([part], now) > sizeOf(part) / 10 });

    const pieces = now.some((other) => other.append) ? now.map(rowsOf) : [];
    month.parts = [{ ...part, tookOver: [...pieces, ...now.flatMap((other) => other.tookOver ?? [])] }];
    month.removedAt = null;
    month.held = month.held.filter((hold) => {
      if (hold.time > part.time) return true;
      if (rowsOf(hold) === rowsOf(part) || !(hold.stray || hold.isPart)) return false;
      return isOfHold || lacked([hold], [part]) > (hold.stray ? 0 : sizeOf(hold) / 10);
    });
    const hasGivenWay = !force && now.length === 1 && !now[0].append && !isWhole(now[0]);
    if (hasGivenWay && lacked(now, [part]) > sizeOf(now[0]) / 10)
      this.hold(month, { ...now[0], stray: true, isPart: false });
  }

  holdStrays(month, part, now) {
    if (lacked([part], now) > 0) this.hold(month, { ...part, stray: true });
  }

  add(month, piece, force, versions, wasCorrection) {
    const { name, time, isObject } = piece;
    const isEarlierSelf = (part) =>
      part.append &&
      part.name === name &&
      part.isObject === isObject &&
      (isObject ? versions.includes(part.time) : rowsOf(part) === rowsOf(piece));
    const now = month.removedAt ? [] : month.parts;
    const isHeld = month.held.some((hold) => hold.time === time);
    if (now.some((part) => part.time === time || (part.time > time && (part.append ? isEarlierSelf(part) : !isHeld))))
      return;
    if (now.some((part) => part.tookOver?.includes(rowsOf(piece))) && !force) return;
    const others = now.filter((part) => !isEarlierSelf(part));
    const whole = others.find((part) => !part.append && isWhole(part));
    const isKnown = now.some((part) => rowsOf(part) === rowsOf(piece));
    if (whole && piece.rows.stray && !isKnown && wasCorrection === undefined)
      return this.holdStrays(month, piece, others);
    const isLate = whole?.tookOver.length > 0 && (distinct(others).length === 1 || shareDays(whole, piece));
    const isNamesake = (part) => part.name === name && shareDays(part, piece);
    const namesakes = others.filter(isNamesake);
    const repeated = isKnown ? 0 : sizeOf(piece) - lacked([piece], others);
    const isCorrection =
      wasCorrection ?? (namesakes.length === 1 && repeated > Math.min(sizeOf(piece), sizeOf(namesakes[0])) / 2);

    const isOvertaken = (hold) =>
      hold.time < time && (isEarlierSelf(hold) || (isCorrection && force && isNamesake(hold)));
    month.held = month.held.filter((hold) => hold.time !== time && !isOvertaken(hold));
    if (!isKnown && isLate && !force) return this.hold(month, { ...piece, isCorrection });
    const corrected = isCorrection && force && namesakes[0];
    month.parts = oldestFirst([...others.filter((part) => !corrected || rowsOf(part) !== rowsOf(corrected)), piece]);
    month.removedAt = null;
    month.held = month.held.filter((hold) => rowsOf(hold) !== rowsOf(piece));
  }

  /** Of held files with the same rows, only the newest is remembered. */
  hold(month, part) {
    month.held = distinct(oldestFirst([...month.held, part]));
  }

  drop(month, isDropped) {
    month.held = month.held.filter((hold) => !isDropped(hold));
    month.parts = month.parts.filter((part) => !isDropped(part));
  }

  put({ name, file, time }) {
    this.waiting[name] = { name, file, time, isObject: true };
    this.inRaw[name] = file.text;
  }

  remove({ month, time }) {
    Object.assign(this.monthOf(month), { removedAt: time, held: [] });
  }

  /** Takes the nth piece of a month out of all its months, together with the pieces that have the same rows. */
  withdraw({ month, nth }) {
    const { parts = [], removedAt } = this.months[month] ?? {};
    if (removedAt || !parts.some((part) => part.append)) return;
    const { time } = parts[nth % parts.length];
    for (const each of Object.values(this.months)) {
      const own = each.parts.some((part) => part.append) && each.parts.find((part) => part.time === time);
      if (own) this.drop(each, (part) => rowsOf(part) === rowsOf(own));
    }
  }

  backfill({ force, append = false }) {
    const heldParts = Object.values(this.months)
      .flatMap(({ held }) => held)
      .filter(({ isPart, isObject, name, file }) => append && isPart && isObject && this.inRaw[name] === file.text);
    const found = Object.values(this.waiting).filter(({ name, file }) => this.taken[name] !== file.text);
    const objects = [...new Map([...heldParts, ...found].map((each) => [each.time, each])).values()];
    for (const object of oldestFirst(objects)) this.deliver({ ...object, append });
    [this.taken, this.waiting] = [{ ...this.inRaw }, {}];
    for (const month of force ? Object.values(this.months) : []) {
      if (month.parts.length > 0) month.removedAt = null;
      const newest = month.held.findLast((hold) => !hold.stray);
      if (newest && !newest.append) this.replace(month, newest, true, true);
      else {
        for (const piece of month.held.filter((hold) => hold.append)) {
          const own = Object.values(this.months).flatMap(({ parts, held }) =>
            [...parts, ...held].filter((part) => part.append && part.time === piece.time),
          );
          const versions = piece.isObject && own.length > 0 ? this.versionsOf(own, false) : [];
          this.add(month, { ...piece, stray: false }, true, versions, piece.isCorrection ?? false);
        }
      }
    }
  }

  /** A restore changes nothing, but an object that no backfill has taken yet counts as put when it was copied. */
  restore({ timeOfCopy }) {
    for (const object of Object.values(this.waiting)) object.time = timeOfCopy(object.name);
  }

  monthOf(month) {
    return (this.months[month] ??= { parts: [], removedAt: null, held: [] });
  }

  view() {
    const months = Object.entries(this.months).map(([name, { parts, removedAt, held }]) => {
      const now = removedAt ? [] : parts;
      const last = String(Math.max(...daysIn(now))).padStart(2, '0');
      const partialThrough = now.length > 0 && !hasWhole(now) ? `${name}-${last}` : null;
      return [
        name,
        { rows: distinct(now).map(rowsOf), flights: flightsIn(now).size, partialThrough, held: held.map(rowsOf) },
      ];
    });
    return { months: Object.fromEntries(months), failed: this.failures.map(({ name }) => name).sort() };
  }
}
