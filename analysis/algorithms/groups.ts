/** The nodes that share a label, as ascending lists. The largest comes first, and ties go by the lowest node. */
export function groupsOf(labels: ArrayLike<number>): number[][] {
  const groups = new Map<number, number[]>();
  for (const [node, label] of Array.from(labels).entries()) {
    const group = groups.get(label);
    if (group) group.push(node);
    else groups.set(label, [node]);
  }
  return [...groups.values()].sort((a, b) => b.length - a.length);
}
