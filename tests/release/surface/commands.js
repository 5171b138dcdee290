// Every command with its arguments, flags, choices and defaults, as its --help gives them.

const MOST_ARGUMENTS_COUNTED = 3;

/** The entries under each heading, as [heading, term, description], with wrapped lines joined. */
function entriesOf(help) {
  return help.split('\n\n').flatMap((section) => {
    const [heading, ...lines] = section.replace(/\n {3,}/g, '  ').split('\n');
    if (!/^[\w ]+:$/.test(heading) || heading.startsWith('Example')) return [];
    return lines.map((line) => {
      const [term, ...description] = line.trim().split(/ {2,}/);
      return [heading, term, description.join(' ')];
    });
  });
}

/** Commander writes `(choices: "a", "b", default: "a")`, and an analysis `(a, b; required; default: a)`. */
function valueFacts(subject, description) {
  const remarks = description.match(/\(([^()]*)\)$/)?.[1] ?? '';
  const choices = remarks.match(/^(?:choices: )?("?[\w-]+"?(?:, "?[\w-]+"?)+)(?:$|;|, default)/)?.[1].split(', ') ?? [];
  // A default of several words without quotes is prose, which may be reworded.
  const preset = remarks.match(/default: (".*"|\S+)$/)?.slice(1) ?? [];
  return [
    ...choices.map((choice) => `${subject} can be ${choice}`),
    ...preset.map((value) => `${subject} defaults to ${value}`),
  ].map((fact) => fact.replaceAll('"', ''));
}

function flagFacts(term, description) {
  const flags = term.match(/(?<=^| )--?[\w-]+/g);
  const isRequired = /[(; ]required[;)]/.test(description);
  return flags.flatMap((flag) => [
    `${flag} ${term.includes('<') ? 'takes a value' : 'is a switch'}`,
    ...(term.includes('<') && !isRequired ? [`${flag} is not marked as required`] : []),
    ...valueFacts(flag, description),
  ]);
}

/** The names of arguments are only words of the help. What a caller relies on is how many it may give. */
function argumentFacts(usage) {
  const slots = (usage.match(/[<[][^>\]]+[>\]]/g) ?? []).filter((slot) => !['[options]', '[command]'].includes(slot));
  const least = slots.filter((slot) => slot.startsWith('<')).length;
  const most = slots.some((slot) => slot.includes('...')) ? MOST_ARGUMENTS_COUNTED : slots.length;
  return Array.from({ length: most - least + 1 }, (_, extra) => `takes ${least + extra} argument(s)`);
}

export async function observeCommands(checkout, path = []) {
  const { status, stdout, stderr } = await checkout.run([...path, '--help']);
  if (status !== 0) throw new Error(`flightgraph ${path.join(' ')} --help ended with ${status}: ${stderr}`);
  const facts = argumentFacts(stdout.split('\n')[0]);
  const observed = { [path.join(' ') || 'flightgraph']: facts };
  for (const [heading, term, description] of entriesOf(stdout)) {
    const [name] = term.split(/[ |]/);
    if (term.startsWith('-')) facts.push(...flagFacts(term, description));
    else if (heading === 'Arguments:') facts.push(...valueFacts('an argument', description));
    else if (name !== 'help') Object.assign(observed, await observeCommands(checkout, [...path, name]));
  }
  return observed;
}
