// The form of "Solve my problem". It works without this, too.
import { say } from "./page.js";

const form = document.getElementById("givens");
const working = document.getElementById("working");

form.addEventListener("keydown", (event) => {
  if (event.key !== "Enter" || event.shiftKey || event.isComposing || !event.target.matches("textarea")) return;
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
