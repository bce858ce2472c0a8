"use strict";
const form = document.getElementById("nx-form").dataset;
const statusLine = document.getElementById("nx-status");
const ownId = document.getElementById("nx-student");
const boxes = [...document.querySelectorAll(".nx-answer")];
const fields = [...document.querySelectorAll("input, textarea")];
const storageKey = JSON.stringify(["numexam", form.exam || document.title, form.student, form.variant]);

const fill = (wording, values) => wording.replace(/\{(\w+)\}/g, (_, name) => values[name]);
const nameOf = (field) => field.getAttribute("aria-label") || field.id;
const oneLine = (text) => text.replace(/\s+/g, " ").trim();

function answerOf(box) {
  const rows = [...box.querySelectorAll(".nx-fields")].map((row) =>
    [...row.children].map((field) => oneLine(field.value)),
  );
  const cells = rows.flat();
  if (box.dataset.shape === "free" || !cells.some(Boolean)) return cells[0];
  const separator = cells.some((cell) => cell.includes(",")) ? "; " : ", ";
  const list = (entries) => `[${entries.map((entry) => entry || "?").join(separator)}]`;
  return box.dataset.shape === "rows" ? list(rows.map(list)) : list(cells);
}

function showProgress() {
  const done = boxes.filter(answerOf).length;
  document.getElementById("nx-progress").textContent = fill(form.progress, { done, count: boxes.length });
}

function stored() {
  try {
    return { ...JSON.parse(localStorage.getItem(storageKey)) };
  } catch {
    return {};
  }
}

function restore() {
  const typed = stored();
  for (const field of fields) field.value = typed[nameOf(field)] ?? field.value;
  showProgress();
}

// Only the changed field is written, so a second tab cannot wipe what was typed in the first.
function keep({ target }) {
  try {
    localStorage.setItem(storageKey, JSON.stringify({ ...stored(), [nameOf(target)]: target.value }));
  } catch {
    statusLine.textContent = form.notKept;
  }
  showProgress();
}

function save() {
  const student = oneLine(ownId ? ownId.value : form.student);
  const lines = [`student: ${student}`, `exam: ${form.exam}`];
  for (const box of boxes) lines.push(`${box.dataset.question}: ${answerOf(box)}`.trim());
  const link = document.createElement("a");
  link.href = URL.createObjectURL(new Blob([lines.join("\n") + "\n"], { type: "text/plain;charset=utf-8" }));
  link.download = `${student.replace(/[^\p{L}\p{N}_-]+/gu, "_") || "answers"}.txt`;
  link.click();
  statusLine.textContent = fill(form.saved, { file: link.download });
}

restore();
addEventListener("input", keep);
addEventListener("storage", restore);
document.getElementById("nx-save").addEventListener("click", save);
