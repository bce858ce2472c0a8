// A mock exam: a clock, and no marks until it is finished.
import { keep, recall } from "./memory.js";
import { rounded, say, sum } from "./page.js";
import { Worksheet } from "./worksheet.js";

const exam = document.getElementById("exam");
const result = document.getElementById("result");
const finishButton = document.getElementById("finish");
const { address, minutes } = exam.dataset;
const sheets = [...exam.querySelectorAll(".worksheet")].map((element) => new Worksheet(element));
const parts = sheets.flatMap((sheet) => sheet.parts);
let started = Number(recall("exams", address).started) || 0;

function refresh() {
  const left = minutes - (started ? Math.floor((Date.now() - started) / 60000) : 0);
  const done = parts.filter((part) => part.answer).length;
  document.getElementById("clock").textContent = say(left < 0 ? "time-over" : "time-left", { minutes: Math.abs(left) });
  document.getElementById("answered").textContent = say("answered", { done, count: parts.length });

  const points = sum(sheets.map((sheet) => sheet.points));
  const max = sum(sheets.map((sheet) => sheet.maxPoints));
  const unread = parts.filter((part) => part.mark?.status === "unreadable").length;
  const score = say("result", { points: rounded(points), max: rounded(max), percent: Math.round((100 * points) / max) });
  result.firstElementChild.textContent = unread ? `${score} ${say("result-unread", { count: unread })}` : score;
}

async function finish() {
  finishButton.disabled = true;
  const marked = await Promise.all(sheets.map((sheet) => sheet.check(sheet.parts, { blanksCount: true })));
  finishButton.disabled = false;
  if (!marked.every(Boolean)) return;
  keep("exams", address, { finished: true });
  for (const sheet of sheets) sheet.mayCheck = true;
  exam.classList.remove("sitting");
  result.hidden = false;
  result.focus();
}

for (const sheet of sheets) Object.assign(sheet, { mayCheck: false, onChange: refresh });
exam.addEventListener("input", () => {
  if (!started) keep("exams", address, { started: (started = Date.now()) });
});
finishButton.addEventListener("click", () => {
  const count = parts.filter((part) => !part.answer).length;
  if (!count || confirm(say("unanswered", { count }))) finish();
});
setInterval(refresh, 5000);
refresh();
if (recall("exams", address).finished) finish();
