// Two people's changes to one floor, combined.

export const KEYED = ["zones", "exhibits", "lines", "cameras", "readers"];

export function same(a, b) {
  if (!a || !b || typeof a !== "object" || typeof b !== "object") return a === b;
  return Object.keys(a).length === Object.keys(b).length && Object.keys(a).every((name) => same(a[name], b[name]));
}

/** `theirs`, with whatever `mine` changed since `base`. Where both changed one value, mine stands. */
export function merge(base, mine, theirs) {
  const merged = mergeValues(base, mine, theirs);
  for (const part of KEYED) merged[part] = mergeKeyed(base[part], mine[part], theirs[part]);
  for (const part of ["walls", "doors"]) merged[part] = mergePlain(base[part], mine[part], theirs[part]);
  return structuredClone(merged);
}

function mergeValues(base, mine, theirs) {
  return Object.fromEntries(Object.keys(theirs).map((name) => [name, same(base[name], mine[name]) ? theirs[name] : mine[name]]));
}

function mergeKeyed(...lists) {
  const [base, mine, theirs] = lists.map((list) => new Map(list.toReversed().map((item) => [item.key, item])));
  const kept = lists[2].filter(({ key }) => mine.has(key) || !base.has(key));
  // What we both added under one ID stays twice, so that saving asks for another ID and neither is lost.
  const added = lists[1].filter((item) => (base.has(item.key) && mine.get(item.key) === item
    ? !theirs.has(item.key) && !same(item, base.get(item.key))
    : !same(item, theirs.get(item.key))));
  return [...kept.map((item) => (base.has(item.key) ? mergeValues(base.get(item.key), mine.get(item.key), item) : item)), ...added];
}

function mergePlain(...lists) {
  const [base, mine, theirs] = lists.map((list) => new Set(list.map(String)));
  const kept = lists[2].filter((item) => mine.has(String(item)) || !base.has(String(item)));
  return [...kept, ...lists[1].filter((item) => !base.has(String(item)) && !theirs.has(String(item)))];
}
