// The form of "Solve my problem". It works without this, too.
import { say } from "./page.js";

const form = document.getElementById("givens");
const working = document.getElementById("working");

function isInsideList({ value, selectionStart }) {
  const before = value.slice(0, selectionStart);
  return before.split("[").length > before.split("]").length;
}

// Enter starts a new row inside a list, and solves anywhere else.
form.addEventListener("keydown", (event) => {
  if (event.key !== "Enter" || event.shiftKey || event.isComposing) return;
  if (!event.target.matches("textarea") || isInsideList(event.target)) return;
  event.preventDefault();
  form.requestSubmit();
});
form.addEventListener("submit", ({ submitter }) => {
  // A download leaves the page as it is, so nothing would take the word away again.
  working.textContent = submitter?.hasAttribute("formaction") ? "" : say("working");
});
addEventListener("pageshow", () => {
  working.textContent = "";
  form.querySelector("[aria-invalid]")?.focus();
});
