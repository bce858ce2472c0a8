// All that the site remembers lies here, in the browser. Without storage the site still works.
const PREFIX = "numexam.site.1.";
const SHELVES = ["settings", "answers", "exams", "progress"];
const MOST_KEPT = 200;
const TRIES_THAT_COUNT = 5;

const isTable = (value) => value !== null && typeof value === "object" && !Array.isArray(value);
const table = (value) => (isTable(value) ? value : {});

function shelf(name) {
  try {
    return table(JSON.parse(localStorage.getItem(PREFIX + name)));
  } catch {
    return {};
  }
}

export const recall = (name, key) => table(shelf(name)[key]);

// Reads the shelf afresh and changes one entry, so that two tabs do not wipe each other's work.
export function keep(name, key, changes) {
  const { [key]: old, ...others } = shelf(name);
  const entries = [...Object.entries(others), [key, { ...table(old), ...changes }]].slice(-MOST_KEPT);
  try {
    localStorage.setItem(PREFIX + name, JSON.stringify(Object.fromEntries(entries)));
  } catch {
    // Storage is full or forbidden.
  }
}

export function forget() {
  for (const name of SHELVES) localStorage.removeItem(PREFIX + name);
}

// Only a part's first mark counts: after feedback or the solution, a second try proves little.
export function recordMark(kind, path, part, points, max) {
  const marks = table(recall("progress", kind).tries?.[path]);
  if (part in marks) return;
  const tries = { ...table(recall("progress", kind).tries), [path]: { ...marks, [part]: [points, max] } };
  keep("progress", kind, { tries: Object.fromEntries(Object.entries(tries).slice(-TRIES_THAT_COUNT)) });
}

// The share of the points in the latest tries, or null if there are none.
export function shareOf(kind) {
  const tries = Object.values(table(recall("progress", kind).tries));
  let earned = 0;
  let most = 0;
  for (const mark of tries.flatMap((marks) => Object.values(table(marks))).filter(Array.isArray)) {
    earned += Number(mark[0]) || 0;
    most += Number(mark[1]) || 0;
  }
  return most > 0 ? earned / most : null;
}
