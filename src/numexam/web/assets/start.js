// The start page: progress by kind, and what to practise next.
import { forget, keep, recall, shareOf } from "./memory.js";
import { say, sum } from "./page.js";

const GOOD_SHARE = 0.8;
const form = document.querySelector("form");
const suggestion = document.getElementById("suggestion");
const forgetButton = document.getElementById("forget");

function showShare(row, share) {
  row.querySelector(".share")?.remove();
  if (share === null) return;
  const percent = Math.round(100 * share);
  const badge = Object.assign(document.createElement("span"), {
    className: share < GOOD_SHARE ? "share" : "share good",
    textContent: say("progress", { percent }),
    title: say("progress-label", { percent }),
  });
  row.append(badge);
}

function showProgress() {
  const topics = [...document.querySelectorAll(".topic")].map((section) => {
    const rows = [...section.querySelectorAll(".row")];
    for (const row of rows) showShare(row, shareOf(row.value));
    const shares = rows.map((row) => shareOf(row.value)).filter((share) => share !== null);
    const share = shares.length ? sum(shares) / shares.length : null;
    return { id: section.dataset.topic, topic: section.querySelector("h2").textContent, share };
  });
  const [weakest] = topics.filter(({ share }) => share !== null).sort((one, other) => one.share - other.share);
  suggestion.hidden = forgetButton.hidden = !weakest;
  if (!weakest) return;
  const untried = weakest.share >= GOOD_SHARE && topics.find(({ share }) => share === null);
  suggestion.querySelector("button").value = (untried || weakest).id;
  suggestion.querySelector("p").textContent = untried
    ? say("untried", untried)
    : say("weakest", { ...weakest, percent: Math.round(100 * weakest.share) });
}

form.elements.level.value = recall("settings", "start").level;
form.addEventListener("change", () => keep("settings", "start", { level: form.elements.level.value }));
forgetButton.addEventListener("click", () => {
  if (!confirm(say("forget"))) return;
  forget();
  showProgress();
});
showProgress();
addEventListener("pageshow", showProgress); // the Back button shows a page without loading it
